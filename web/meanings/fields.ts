/** A key may list several labels. A label that several messages use is explained for all of them. */
export const FIELD_MEANINGS: Readonly<Record<string, string>> = {
  // Headers
  "Message type": "Which message this is.",
  "Discriminator, Protocol, Link protocol": "Which family of messages this belongs to.",
  Transparent: "Whether the BTS passes the content on without reading it.",
  "Placement, Sequence number": "Where this lies in a message that was cut into parts.",
  "Length, L2 pseudo length": "How many octets of the message follow.",
  "Transaction or skip indicator": "Tells a phone's calls and messages apart; 0 for the rest.",
  "Send sequence number": "Lets the network notice a message that was repeated across a change of channel.",
  "Rest octets": "Later additions to the standard, coded against the padding pattern 2b.",
  "Not decoded": "Octets that are not declared here.",
  "Extension, Flags, Options, Additional parameters": "Bits for options and later additions.",

  // IPA and OML
  "Requested, Request, Tag": "Which of the BTS's identities is meant.",
  "Identities, Value": "What the BTS says of itself. The BSC goes by the unit id.",
  "Object, Class, BTS, TRX, TN":
    "The part of the BTS that is meant: its kind, and the numbers of its cell, transceiver and timeslot.",
  "Operational State": "Whether the object can work.",
  "Availability Status, Status": "Why it cannot.",
  "Administrative State": "Whether the operator lets it work.",
  "List of Required Attributes, Attribute": "What the BSC wants to read.",
  "Get Attribute Response Info, Not reported": "The attributes that were asked for, and those that the object lacks.",
  "Manufacturer, Manufacturer Id": "Marks ip.access's own messages. As an attribute, it holds a bit for each feature.",
  "SW Configuration, SW description, File ID tag, Name, File version tag, Version":
    "The name and version of the software.",
  "RF Max Power Reduction": "How far below its full power the carrier is sent.",
  "ARFCN, ARFCN List, BCCH ARFCN, Frequency": "A carrier's number, in steps of 200 kHz.",
  "Channel Combination": "The logical channels that share this timeslot.",
  TSC: "Which of eight training sequences the bursts carry. It tells this cell's from another's on the same frequency.",
  BSIC: "Six bits that tell apart nearby cells on the same frequency.",
  "Connection Failure Criterion, Criterion, Limit, Radio link timeout":
    "How many SACCH blocks may be missed before the link is given up.",
  "Max Timing Advance": "Phones that are further away than this are ignored.",
  "Stream Id, Destination Port": "Where the RSL link is to go.",

  // RSL
  "Channel Number, Description, CBCH Channel Description": "Which channel: its kind, its sub-channel and its timeslot.",
  Channel: "Which channel is meant.",
  "Link Identifier, Not applicable, Priority":
    "Which of the channel's links: on the main channel or the SACCH, and which SAPI.",
  SAPI: "0 is for signalling, and 3 for short messages.",
  "System Info Type": "Which system information message this is.",
  "L3 Information, Full BCCH Information, Full Immediate Assign Info, Information":
    "The message that goes to or came from the phone.",
  "Request Reference, Time": "The content and the frame of an access burst, by which its sender knows the answer.",
  "RA, Cause and random reference": "The access burst's eight bits: a reason, and a random number.",
  "Frame Number, T1, T2, T3": "The frame number, as counts of superframes and of frames in 26 and in 51.",
  "Access Delay": "How late the access burst came. Each symbol is 553 m.",
  "Timing Advance": "How many symbols early the phone sends, to make up for its distance.",
  "MS Timing Offset": "How late the bursts still come.",
  "Activation Type, Reactivation, Purpose": "Why the channel is activated: for a request, an assignment or a handover.",
  "Channel Mode, Use, Rate, Coding": "What the channel carries: signalling, or speech with this codec.",
  "DTX, Downlink DTX, Uplink DTX, DTX used": "Whether the transmitter pauses while nobody speaks.",
  "BS Power, Reduction": "How far the mast's power is lowered on this channel.",
  "MS Power, Power level, Max power level": "The phone's power. Each step up is 2 dB less.",
  "Enhanced, Fast": "Whether a faster kind of power control is used.",
  "MS Power Parameters, Power control": "How power is to be steered.",
  Level: "A power: one to send at, or one that was measured.",
  "Measurement Result Number": "Counts the channel's reports.",
  "Uplink Measurements": "How the BTS has heard the phone in the last half second.",
  "Level full, Level sub": "RXLEV, in dB above −110 dBm. Sub counts only the bursts that are sent even in a pause.",
  "Quality full, Quality sub": "RXQUAL: 0 is under 0.2 % of bits wrong before decoding, and each step doubles that.",
  "L1 Information": "The power and timing advance that the phone says it used.",
  "Encryption Information, Algorithm": "The cipher, and on A-bis its key.",
  Key: "Kc. It crosses A-bis in clear, but never the air.",
  "Paging Group": "Which paging block the phone wakes for. It follows from the IMSI.",
  "Paging Load, RACH Load, Busy, Accesses, CBCH Load Information, Overflow, Slots": "How full the queue or channel is.",
  "Resource Information, Idle channel, Band": "The interference on an idle channel, in one of five bands.",
  "Handover Reference": "The number that the phone puts in its access bursts on the new channel.",
  "Cause, RLM Cause, NACK Cause, Location": "Why, and where in the network that arose.",
  "Connection Id": "Names the RTP stream.",
  "Local IP, Local Port, Remote IP, Remote Port": "One end of the RTP stream that carries the speech.",
  "RTP Payload Type": "The number that marks this codec's packets.",
  "Connection Statistics, Packets sent, Octets sent, Packets received, Octets received, Packets lost, Jitter, Mean delay":
    "How the RTP stream has fared.",
  "CB Command Type, Command, Default is null, Last block, SMSCB Channel Indicator":
    "How, and on which broadcast channel, the page is sent.",
  "SMSCB Message, Content": "A page of cell broadcast, or a part of one.",

  // LAPDm
  "Command response bit": "Whether this is a command or a response. Its sense differs between the two ends.",
  "Address ends, Length ends": "Always set: the field has no further octet.",
  Control: "The kind of frame, and its sequence numbers.",
  More: "Whether the message goes on in the next frame.",

  // System information
  "Cell channels, Mobile allocation": "The frequencies that the cell has, or that a channel hops over.",
  "RACH control, Max retransmissions, Spread slots":
    "How often, and how far apart, a phone may repeat its access burst.",
  "Cell barred, Barred classes, Barred high classes": "Which phones may not use the cell.",
  "No reestablishment": "A dropped call may not be taken up again here.",
  "No emergency calls": "Phones should make their emergency calls elsewhere.",
  "Neighbours, Neighbour, Neighbour count, Frequency index, List version, List version 3g":
    "Other cells. A report names each by its place in the list that the phone was given.",
  "NCC permitted": "The colour codes of the neighbours that are worth reporting.",
  "Cell identity, Cell": "Which cell.",
  "Location area, Previous area, LAC":
    "The group of cells in which a phone is paged. It registers again when it leaves one.",
  Network: "The country and the operator. 001-01 is kept for tests.",
  "Control channel, CCCH configuration": "Which timeslots carry the common channels, and whether SDCCHs share them.",
  "Release 99 msc": "Whether the core is of release 1999 or later.",
  "Attach detach": "Whether phones report switching on and off.",
  "Access grant blocks": "How many blocks are kept free of paging, for answers to access bursts.",
  "Paging multiframes": "How many multiframes a phone may sleep between its paging blocks.",
  "Periodic update": "How often an idle phone has to register again.",
  "Cell options, Half rate causes": "What phones may or must do in this cell.",
  "Cell selection, Minimum level, Reselect hysteresis":
    "How strong the cell must be to be chosen, and how much stronger than another to be changed to.",

  // Radio resources and mobility
  "Packet mode": "Whether the channel is for packets.",
  "Page mode": "Whether idle phones have to listen to more than their own block.",
  "Channels needed": "The kind of channel that each paged phone should ask for.",
  Reference: "A number by which the answer is matched to its request.",
  "Identity, Mobile Identity, MS Identity, First, Second":
    "Who is meant. A phone goes by its IMSI, or by the temporary TMSI that hides it.",
  "Results, Invalid": "What the phone has measured, and whether it had the time to.",
  "Key sequence": "Numbers the key, so that both sides know whether they hold the same one. 7 is none.",
  "Follow on": "Whether the phone wants to keep the channel afterwards.",
  "Reason, Service": "What the phone has come for.",
  "Classmark, Revision, Early classmark, Pseudo synchronisation, Screening, Receives SMS, Group calls, Extended band, Has classmark 3":
    "What the phone can do.",
  "Lacks a51, A52, A53": "Which ciphers the phone has.",
  "Power class": "The most that the phone can send.",
  "Full Name for Network, Short Name for Network": "What the phone shows as its operator.",
  RAND: "The challenge: 128 random bits.",
  SRES: "The SIM's answer, made of RAND and Ki.",
  "Include IMEISV": "Whether the phone is to give its serial number too.",

  // Calls and services
  "Bearer Capability": "The kind of call, and the codecs that the phone has.",
  "Called Party BCD Number, Calling Party BCD Number, Recipient, Sender": "A telephone number, two digits to an octet.",
  "Relayed, Message": "The message of the next layer up.",
  "To the phone": "Which way it goes.",
  "Origin, Destination": "The message centre's number.",
  "Has header": "Whether the text starts with a header, as a part of a long message does.",
  "Validity format": "Whether it says how long it may be stored.",
  Scheme: "The alphabet: 7 bits a character, or UCS-2.",
  "Data, Bytes": "The text, packed.",
  "Facility, SS Version Indicator": "The service's request or answer, in ASN.1.",
};
