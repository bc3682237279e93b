import type { Carrier } from "../../gsm/bands";
import type { Channel } from "../../gsm/channel";
import type { Hopping } from "../../gsm/tdma/hopping";
import { DIALLED_NUMBER } from "../../gsm/layer3/numbers";
import { codecName } from "../../gsm/speech/codecs";
import type { HeadsetMemory } from "../../worklets/interface/headset";
import type { Neighbour, PhoneEvent, SpeechCounts } from "../../worklets/interface/phone";
import { Timer } from "../clock";
import { Broadcasts } from "./broadcasts";
import { Connections } from "./connections";
import type { PhoneContext } from "./context";
import { Inbox, type InboxItem } from "./inbox";
import { Messaging } from "./messaging";
import { Mobility } from "./mobility";
import { type PacketStatus, Pinger } from "./packet/pinger";
import { RadioResource } from "./radio-resource";
import { ACCESS_CAUSES } from "./random-access";
import { type CallStatus, Telephony } from "./telephony";

export type Service =
  "Off" | "Switching off" | "Searching" | "Reading the cell" | "Registering" | "Registered" | "Rejected";

export interface PhoneStatus {
  readonly imsi: string;
  readonly msisdn: string;
  readonly service: Service;
  readonly rejection?: string;
  readonly networkName?: string;
  readonly radioState: string;
  readonly tmsi?: number;
  readonly carrier?: Carrier;
  /** dBm */
  readonly level?: number;
  readonly neighbours: readonly Neighbour[];
  readonly timingAdvance?: number;
  readonly channel?: Channel;
  readonly tuning?: Hopping;
  readonly cipher?: string;
  readonly codec?: string;
  readonly call?: CallStatus;
  /** Of the current or last call. */
  readonly speech?: SpeechCounts;
  readonly packets: PacketStatus;
  readonly inbox: readonly InboxItem[];
}

/** T3220: how long saying goodbye may take. */
const DETACH_MS = 5000;

function checkNumber(number: string): void {
  if (!DIALLED_NUMBER.test(number))
    throw new RangeError("A number is 1 to 20 of 0-9, * and #, with or without a + first.");
}

/** Layer 3 of a simulated phone, and its keys. What its user cannot do throws a RangeError that says why. */
export class Phone {
  private readonly radio: RadioResource;
  private readonly mobility: Mobility;
  private readonly connections: Connections;
  private readonly inbox = new Inbox();
  private readonly broadcasts = new Broadcasts(this.inbox);
  private readonly messaging: Messaging;
  private readonly telephony: Telephony;
  private readonly pinger: Pinger;
  private readonly detaching: Timer;
  private isDetaching = false;
  private neighbours: readonly Neighbour[] = [];
  private speech?: SpeechCounts;
  private timingAdvance?: number;

  constructor(private readonly context: PhoneContext) {
    this.radio = new RadioResource(context, {
      idle: () => {
        if (this.isDetaching) return this.pullBattery();
        this.mobility.review();
        this.connections.review();
      },
      cellLost: () => {
        this.mobility.machine.fire("cellLost");
        this.connections.review();
      },
      paged: () => this.connections.answerPaging(),
      connected: () => {
        this.mobility.hadChannel = true;
        this.connections.watch();
      },
      ciphered: () => this.connections.grant(),
      receive: (message) => {
        this.mobility.receive(message);
        this.connections.receive(message);
      },
      released: () => {
        this.mobility.machine.fire("released");
        this.connections.released();
      },
    });
    this.mobility = new Mobility(context, this.radio);
    this.connections = new Connections(context, this.radio, this.mobility, ({ type }, line) =>
      type === "setup" ? this.telephony.accept(line) : type === "cpData" ? this.messaging.accept(line) : undefined,
    );
    this.messaging = new Messaging(context, this.connections, this.inbox);
    this.telephony = new Telephony(context, this.connections, this.inbox);
    this.pinger = new Pinger(context, this.radio);
    this.detaching = new Timer(context.clock, () => this.pullBattery());
  }

  get status(): PhoneStatus {
    const { imsi, msisdn, tmsi } = this.context.sim;
    const { cell, dedicated, machine } = this.radio;
    const { channel, tuning, cipher, mode } = dedicated?.assignment ?? {};
    const { service, neighbours, speech, timingAdvance } = this;
    return {
      imsi,
      msisdn,
      tmsi,
      service,
      rejection: service === "Rejected" ? this.mobility.rejection : undefined,
      networkName: service === "Registered" ? this.mobility.networkName : undefined,
      radioState: machine.state,
      carrier: cell?.carrier,
      level: cell && Number.isFinite(cell.level) ? cell.level : undefined,
      neighbours: cell ? neighbours : [],
      timingAdvance: cell && timingAdvance,
      channel,
      tuning,
      cipher: cipher?.algorithm,
      codec: mode && codecName(mode.speech.codec, channel?.kind === "tchH"),
      call: this.telephony.status,
      speech,
      packets: this.pinger.status,
      inbox: this.inbox.items,
    };
  }

  switchOn(): void {
    if (this.isDetaching) this.pullBattery();
    if (this.radio.machine.state === "off") this.mobility.owed = "imsiAttach";
    this.radio.machine.fire("switchOn");
  }

  /** It tells the network first. */
  switchOff(): void {
    const { radio } = this;
    const message = radio.cell && this.mobility.farewell(radio.cell);
    if (!message || this.isDetaching || !(radio.isConnected || radio.machine.state === "idle"))
      return this.pullBattery();
    this.isDetaching = true;
    this.detaching.start(DETACH_MS);
    this.telephony.hangUp();
    if (radio.isConnected) radio.send(message);
    else radio.machine.fire("connect", { cause: ACCESS_CAUSES.originating, message });
  }

  /** It just vanishes. */
  pullBattery(): void {
    this.isDetaching = false;
    this.detaching.stop();
    this.pinger.switchOff();
    this.radio.machine.fire("switchOff");
  }

  /** A number that ends with # is a USSD code. */
  dial(number: string): void {
    checkNumber(number);
    if (number.endsWith("#")) this.messaging.askUssd(number);
    else this.telephony.dial(number);
  }

  answer(): void {
    this.telephony.answer();
  }

  /** In a full-rate call, its sound then comes from and goes to these rings. */
  plugIn(headset: HeadsetMemory | undefined): void {
    this.context.command({ type: "plugIn", headset });
  }

  hangUp(): void {
    this.telephony.hangUp();
  }

  sendSms(number: string, text: string): void {
    checkNumber(number);
    this.messaging.send(number, text);
  }

  /** It attaches once the cell offers GPRS, and keeps pinging. Without an address, it stops. */
  ping(address: string | undefined): void {
    this.pinger.aimAt(address);
  }

  onEvent(event: PhoneEvent): void {
    if (this.pinger.onEvent(event)) return;
    if (event.type === "broadcast") this.broadcasts.receive(event);
    if (event.type === "neighboursMeasured") this.neighbours = event.neighbours;
    if (event.type === "measured") {
      this.timingAdvance = event.timingAdvance;
      if (this.telephony.status?.state === "In a call") this.speech = event.speech;
    }
    this.radio.onEvent(event);
  }

  private get service(): Service {
    const radio = this.radio.machine.state;
    if (this.isDetaching) return "Switching off";
    switch (this.mobility.machine.state) {
      case "noCell":
        return radio === "off" ? "Off" : radio === "reading" ? "Reading the cell" : "Searching";
      case "updating":
      case "attempting":
        return "Registering";
      case "registered":
        return "Registered";
      case "rejected":
        return "Rejected";
    }
  }
}
