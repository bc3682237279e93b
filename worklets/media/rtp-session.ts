// One traffic channel's RTP stream, both ways.

import { range } from "../../gsm/numbers";
import { readRtp, RTP_HEADER_OCTETS, type RtpHeader, type RtpPacket, writeRtpHeader } from "../../gsm/rtp";
import {
  FIXED_RATE,
  isFrameOf,
  LONGEST_PAYLOAD,
  PAYLOAD_TYPES,
  SPEECH_FRAME_MS,
  SPEECH_FRAME_SAMPLES,
  type SpeechMode,
} from "../../gsm/speech/codecs";
import { FRAME_MS } from "../../gsm/tdma/time";
import type { SpeechFrame } from "../channel/speech-frame";
import type { Endpoint, MediaSettings, MediaStatistics } from "../interface/media";
import { JitterBuffer } from "./jitter-buffer";
import type { MediaNetwork, MediaSocket } from "./media-network";

const SAMPLES_PER_TDMA_FRAME = (SPEECH_FRAME_SAMPLES * FRAME_MS) / SPEECH_FRAME_MS;

export interface RtpOwner {
  readonly speechMode: SpeechMode | undefined;
  /** The TDMA frame. */
  readonly now: number;
  mediaOpened(local: Endpoint): void;
  mediaFailed(): void;
}

export class RtpSession {
  readonly buffer = new JitterBuffer();
  private readonly socket: MediaSocket;
  private settings: MediaSettings = {};

  private readonly outgoing: RtpHeader;
  private readonly bytes = new Uint8Array(RTP_HEADER_OCTETS + LONGEST_PAYLOAD);
  private readonly packetOfLength = range(LONGEST_PAYLOAD + 1).map((length) =>
    this.bytes.subarray(0, RTP_HEADER_OCTETS + length),
  );
  private inPause = true;
  private packetsSent = 0;
  private octetsSent = 0;

  private readonly incoming: RtpPacket = {
    marker: false,
    payloadType: 0,
    sequence: 0,
    timestamp: 0,
    source: 0,
    payloadStart: 0,
    payloadLength: 0,
  };
  private readonly candidate = new Uint8Array(LONGEST_PAYLOAD);
  private source?: number;
  private highestSequence = 0;
  private lastTransit = 0;
  private expected = 0;
  private packetsReceived = 0;
  private octetsReceived = 0;
  private jitter = 0;

  /** `source` is our SSRC. */
  constructor(
    network: MediaNetwork,
    source: number,
    private readonly owner: RtpOwner,
  ) {
    this.outgoing = { marker: false, payloadType: 0, sequence: source & 0xffff, timestamp: 0, source };
    this.socket = network.open({
      opened: (local) => owner.mediaOpened(local),
      received: (packet) => this.receive(packet),
      failed: () => owner.mediaFailed(),
    });
  }

  /** Either all of it is applied, or none. */
  change(settings: MediaSettings, answer: (done: boolean) => void): void {
    const apply = (allowed: boolean): void => {
      if (allowed) this.settings = { ...this.settings, ...settings };
      answer(allowed);
    };
    if (settings.peer) this.socket.connect(settings.peer, apply);
    else apply(true);
  }

  /** A frame that is not sent leaves a gap in the timestamps, but none in the sequence numbers. */
  send(frame: SpeechFrame, speechFrame: number, isSid: boolean): void {
    const { outgoing, settings, owner } = this;
    if (!owner.speechMode || !settings.peer || settings.sends === false) return;
    outgoing.marker = this.inPause && !isSid;
    outgoing.payloadType = this.payloadType(owner.speechMode);
    outgoing.timestamp = speechFrame * SPEECH_FRAME_SAMPLES;
    writeRtpHeader(this.bytes, outgoing);
    for (let i = 0; i < frame.length; i++) this.bytes[RTP_HEADER_OCTETS + i] = frame.bytes[i];
    this.socket.send(this.packetOfLength[frame.length]);
    this.inPause = isSid;
    outgoing.sequence++;
    this.packetsSent++;
    this.octetsSent += frame.length;
  }

  close(): MediaStatistics {
    this.socket.close();
    const { packetsSent, octetsSent, packetsReceived, octetsReceived } = this;
    const packetsLost = Math.max(0, this.expected - packetsReceived);
    return { packetsSent, octetsSent, packetsReceived, octetsReceived, packetsLost, jitter: Math.round(this.jitter) };
  }

  private payloadType({ codec }: SpeechMode): number {
    return this.settings.payloadType ?? PAYLOAD_TYPES[codec];
  }

  private receive(packet: Uint8Array): void {
    const { incoming, candidate } = this;
    const mode = this.owner.speechMode;
    if (
      !mode ||
      this.settings.receives === false ||
      !readRtp(packet, incoming) ||
      incoming.payloadType !== this.payloadType(mode)
    )
      return;
    this.count(incoming);

    // Half rate may also come without RFC 5993's first octet (TS 101 318).
    const missing = Number(mode.codec === "hr" && incoming.payloadLength === FIXED_RATE.hr.octets - 1);
    const length = incoming.payloadLength + missing;
    if (length > LONGEST_PAYLOAD) return;
    candidate[0] = 0;
    for (let i = 0; i < incoming.payloadLength; i++) candidate[missing + i] = packet[incoming.payloadStart + i];
    const frame = isFrameOf(mode, candidate, length)
      ? this.buffer.admit(incoming.source, incoming.timestamp)
      : undefined;
    if (!frame) return;
    frame.bytes.set(candidate);
    frame.length = length;
  }

  /** RFC 3550 appendix A.3 and A.8. Arrival is timed on the frame clock. */
  private count({ source, sequence, timestamp, payloadLength }: RtpPacket): void {
    const transit = this.owner.now * SAMPLES_PER_TDMA_FRAME - timestamp;
    const advance = source === this.source ? ((sequence - this.highestSequence) << 16) >> 16 : 1;
    if (source === this.source) this.jitter += (Math.abs((transit - this.lastTransit) | 0) - this.jitter) / 16;
    if (advance > 0) {
      this.expected += advance;
      this.highestSequence = sequence;
    }
    this.source = source;
    this.lastTransit = transit;
    this.packetsReceived++;
    this.octetsReceived += payloadLength;
  }
}
