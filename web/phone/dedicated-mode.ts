// A phone while it has a channel: its links, its cipher, and its moves to other channels (TS 44.018 §3.4).

import { findCarrier } from "../../gsm/bands";
import { isTraffic } from "../../gsm/channel";
import { type LinkRequest, SIGNALLING_SAPI, SMS_SAPI } from "../../gsm/lapdm/lapdm";
import { isSequenced } from "../../gsm/layer3/header";
import { Layer3, type Layer3Message, type Layer3Of, protocolOf } from "../../gsm/layer3/layer3";
import type { ChannelDescription } from "../../gsm/layer3/radio-elements";
import { SPEECH_VERSIONS, speechModeOf } from "../../gsm/speech/codecs";
import type { MultiRate } from "../../gsm/speech/multi-rate";
import type { CipherSetting, TrafficMode } from "../../worklets/interface/channel";
import type { Assignment, Handover } from "../../worklets/interface/phone";
import { SmsLink } from "../services/sms-link";
import type { PhoneContext } from "./context";
import { lastingIdentity } from "./identity";
import { ServingCell } from "./serving-cell";

export type MoveCommand = Layer3Of<"assignmentCommand" | "handoverCommand">;

const UNACCEPTABLE = "unacceptable";

export function isUsable({ channel }: ChannelDescription): boolean {
  return isTraffic(channel) || channel.kind === "sdcch4" || channel.kind === "sdcch8";
}

export class DedicatedMode {
  smsLink: SmsLink;
  /** Where it was, until it has arrived on the next channel. */
  private before?: { readonly cell: ServingCell; readonly assignment: Assignment; readonly failure: Layer3Message };
  /** V(SD) */
  private sent = 0;

  constructor(
    private readonly phone: PhoneContext,
    public cell: ServingCell,
    public assignment: Assignment,
    first: Layer3Message,
  ) {
    this.smsLink = this.createSmsLink();
    phone.command({ type: "dedicate", assignment });
    this.request({ type: "establishRequest", message: this.encode(first) });
  }

  send(message: Layer3Message): void {
    if (protocolOf(message.type) === "shortMessages") this.smsLink.send(this.encode(message));
    else this.request({ type: "dataRequest", message: this.encode(message) });
  }

  disconnect(): void {
    this.request({ type: "releaseRequest", mode: "normal" });
  }

  /** What layer 1 has been told since. A move back needs it. */
  follow(timingAdvance: number, powerLevel: number): void {
    this.assignment = { ...this.assignment, timingAdvance, powerLevel };
  }

  /** Returns whether it could. */
  startCiphering({ algorithm, includeImeisv }: Layer3Of<"cipheringModeCommand">): boolean {
    const cipher = this.cipherFor(algorithm);
    if (cipher === UNACCEPTABLE) {
      this.send({ type: "rrStatus", cause: "protocolError" });
      return false;
    }
    this.assignment = { ...this.assignment, cipher };
    this.phone.command({ type: "changeCipher", cipher });
    this.send({
      type: "cipheringModeComplete",
      identity: includeImeisv ? lastingIdentity(this.phone, "imeisv") : undefined,
    });
    return true;
  }

  /** §3.4.6.1.3: a mode that it cannot do is answered with the old one. */
  modifyMode({ description, mode: wanted, multiRate }: Layer3Of<"channelModeModify">): void {
    const mode = this.modeFor(description, wanted, multiRate);
    if (mode !== UNACCEPTABLE) {
      this.assignment = { ...this.assignment, mode };
      this.phone.command({ type: "changeMode", mode });
    }
    const kept = this.assignment.mode ? SPEECH_VERSIONS[this.assignment.mode.speech.codec] : "signalling";
    this.send({ type: "channelModeModifyAcknowledge", description, mode: kept });
  }

  /** Returns whether it set out. If not, the network has been told. */
  move(command: MoveCommand): boolean {
    const { description, powerLevel } = command;
    const isHandover = command.type === "handoverCommand";
    const name = isHandover ? command.cell : this.cell.name;
    const carrier = findCarrier(name.arfcn, this.cell.carrier.band);
    const mode = this.modeFor(description, command.mode, command.multiRate);
    const cipher = command.cipher ? this.cipherFor(command.cipher) : this.assignment.cipher;
    const failure = isHandover ? "handoverFailure" : "assignmentFailure";
    const cell = isHandover
      ? carrier && new ServingCell(carrier, name.bsic, this.phone.command, this.cell.parameters)
      : this.cell;
    if (command.cellChannels) cell?.setAllocation(command.cellChannels);
    const tuning = cell?.tuningOf(description, command.mobileAllocation);
    if (!cell || !tuning || !isUsable(description) || mode === UNACCEPTABLE || cipher === UNACCEPTABLE) {
      this.send({ type: failure, cause: mode === UNACCEPTABLE ? "modeUnacceptable" : "frequencyNotImplemented" });
      return false;
    }

    this.before = { cell: this.cell, assignment: this.assignment, failure: { type: failure, cause: "abnormal" } };
    const assignment = {
      ...this.assignment,
      ...description,
      tuning,
      cell: name,
      powerLevel,
      mode,
      cipher,
      timingAdvance: undefined,
    };
    const handover = isHandover
      ? { reference: command.reference, synchronised: command.synchronisation?.kind === "synchronised" }
      : undefined;
    this.go(
      cell,
      assignment,
      { type: isHandover ? "handoverComplete" : "assignmentComplete", cause: "normal" },
      handover,
    );
    return true;
  }

  moveBack(): void {
    if (this.before) this.go(this.before.cell, this.before.assignment, this.before.failure);
  }

  private go(cell: ServingCell, assignment: Assignment, first: Layer3Message, handover?: Handover): void {
    this.cell = cell;
    this.assignment = assignment;
    this.smsLink = this.createSmsLink();
    this.phone.command({ type: "move", assignment, first: Layer3.encode(first), handover });
  }

  private cipherFor(algorithm: string): CipherSetting | undefined | typeof UNACCEPTABLE {
    const key = this.phone.sim.kc;
    if (algorithm === "A5/0") return undefined;
    return key && (algorithm === "A5/1" || algorithm === "A5/3") ? { algorithm, key } : UNACCEPTABLE;
  }

  /** Without a mode, or without AMR's configuration, the last one stands. */
  private modeFor(
    { channel }: ChannelDescription,
    wanted: string | number | undefined,
    multiRate?: MultiRate,
  ): TrafficMode | undefined | typeof UNACCEPTABLE {
    const last = this.assignment.mode?.speech;
    const version = wanted ?? (last ? SPEECH_VERSIONS[last.codec] : "signalling");
    if (version === "signalling") return undefined;
    const speech = speechModeOf(
      version,
      channel.kind === "tchH",
      multiRate ?? (last?.codec === "amr" ? last.multiRate : undefined),
    );
    return speech && isTraffic(channel) ? { speech, dtx: this.cell.usesDtx } : UNACCEPTABLE;
  }

  /** A phase 2 phone counts its messages modulo 2 (TS 24.007 §11.2.3.2.3). */
  private encode(message: Layer3Message): Uint8Array {
    return Layer3.encode(isSequenced(protocolOf(message.type)) ? { ...message, sequence: this.sent++ % 2 } : message);
  }

  private request(request: LinkRequest): void {
    this.phone.command({ type: "link", link: { sapi: SIGNALLING_SAPI, onSacch: false }, request });
  }

  private createSmsLink(): SmsLink {
    const link = { sapi: SMS_SAPI, onSacch: isTraffic(this.assignment.channel) };
    return new SmsLink((request) => this.phone.command({ type: "link", link, request }));
  }
}
