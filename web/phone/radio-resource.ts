// A phone's radio resource layer: it picks a cell, gets a channel and gives it back (TS 44.018 §3).

import type { Carrier } from "../../gsm/bands";
import { DecodeError } from "../../gsm/codec/codec";
import type { LinkRequest } from "../../gsm/lapdm/lapdm";
import { isSequenced } from "../../gsm/layer3/header";
import { decodeBroadcast, Layer3, type Layer3Message, type Layer3Of, protocolOf } from "../../gsm/layer3/layer3";
import { Machine } from "../../gsm/machine";
import type { CipherSetting, LinkEvent } from "../../worklets/interface/channel";
import type { Assignment, PhoneEvent } from "../../worklets/interface/phone";
import { Timer } from "../clock";
import { classmark } from "./classmark";
import type { PhoneContext } from "./context";
import { RADIO_RESOURCE, type RadioEvents, type RadioState } from "./radio-states";
import { RandomAccess } from "./random-access";
import { ServingCell } from "./serving-cell";

/** Three cycles of the system information. */
const READ_MS = 6000;
/** How long a cell that would not do is left out of the search. */
const AVOID_MS = 10_000;
/** For the DISC to be sent twice. */
const T3110_MS = 1500;

/** The layer above. */
export interface RadioUser {
  camped(cell: ServingCell): void;
  cellLost(): void;
  connected(): void;
  receive(message: Layer3Message): void;
  /** The connection ended, or never came about. */
  released(): void;
}

export class RadioResource {
  readonly machine: Machine<RadioState, RadioEvents, RadioResource>;
  cell?: ServingCell;
  assignment?: Assignment;
  cipher?: CipherSetting["algorithm"];
  timingAdvance?: number;

  private readonly timer: Timer;
  private avoid: Carrier[] = [];
  private access?: RandomAccess;
  private attempt?: RadioEvents["connect"] & { repeated: boolean };
  /** V(SD) */
  private sent = 0;

  constructor(
    private readonly phone: PhoneContext,
    private readonly user: RadioUser,
  ) {
    this.machine = new Machine(RADIO_RESOURCE, this, phone.reporter.stateChanged);
    this.timer = new Timer(phone.clock, () => this.machine.fire("timeout"));
  }

  send(message: Layer3Message): void {
    if (this.machine.state === "connected") this.request({ type: "dataRequest", message: this.encode(message) });
  }

  onEvent(event: PhoneEvent): void {
    switch (event.type) {
      case "cellFound":
        return this.machine.fire("cellFound", new ServingCell(event.carrier, event.bsic));
      case "cellLost":
        return this.machine.fire("cellLost");
      case "broadcast":
        return this.onBroadcast(event.block, event.level);
      case "accessSent":
        return this.machine.fire("accessSent", event);
      case "measured":
        if (this.cell) this.cell.level = event.downlink.level;
        this.timingAdvance = event.timingAdvance;
        return;
      case "radioLinkFailed":
        return this.machine.fire("linkDown");
      case "link":
        return this.onLink(event);
    }
  }

  private onBroadcast(block: Uint8Array, level: number): void {
    const message = decodeBroadcast(block);
    const { cell, access } = this;
    if (!cell || message instanceof DecodeError) return;
    cell.level = level;
    cell.read(message);
    if (message.type === "immediateAssignment") {
      if (message.packetMode === 0 && access?.isOurs(message.reference)) this.machine.fire("assigned", message);
    } else if (message.type === "immediateAssignmentReject") {
      const ours = message.rejections.find(({ reference }) => access?.isOurs(reference));
      if (ours) this.machine.fire("rejected", ours.wait);
    } else if (cell.isRead) {
      this.machine.fire(cell.isSuitable ? "cellRead" : "unsuitable");
    }
  }

  private onLink({ link, indication }: LinkEvent): void {
    if (link.onSacch || link.sapi !== 0) return;
    switch (indication.type) {
      case "establishConfirm":
        return this.machine.fire("linkUp");
      case "dataIndication": {
        const message = Layer3.decode(indication.message);
        if (message instanceof DecodeError)
          this.phone.reporter.note("warning", `Ignored a message: ${message.message}.`);
        else this.machine.fire("message", message);
        return;
      }
      case "errorIndication":
        if (indication.cause === "t200Expired") this.machine.fire("linkDown");
        return;
      case "releaseIndication":
        return this.machine.fire(
          this.machine.expects("lostContention") && !this.attempt?.repeated ? "lostContention" : "linkDown",
        );
      case "releaseConfirm":
        return this.machine.fire("linkDown");
      default:
    }
  }

  /** A phase 2 phone counts its messages modulo 2 (TS 24.007 §11.2.3.2.3). */
  private encode(message: Layer3Message): Uint8Array {
    return Layer3.encode(isSequenced(protocolOf(message.type)) ? { ...message, sequence: this.sent++ % 2 } : message);
  }

  private request(request: LinkRequest): void {
    this.phone.command({ type: "link", link: { sapi: 0, onSacch: false }, request });
  }

  private startCiphering({ algorithm, includeImeisv }: Layer3Of<"cipheringModeCommand">): void {
    const key = this.phone.sim.kc;
    const cipher = key && (algorithm === "A5/1" || algorithm === "A5/3") ? { algorithm, key } : undefined;
    if (!cipher && algorithm !== "A5/0") {
      this.send({ type: "rrStatus", cause: "protocolError" });
      return;
    }
    this.cipher = cipher?.algorithm;
    this.phone.command({ type: "changeCipher", cipher });
    this.send({
      type: "cipheringModeComplete",
      identity: includeImeisv ? { kind: "imeisv", digits: `${this.phone.equipment}00` } : undefined,
    });
  }

  private leaveChannel(): void {
    this.timer.stop();
    this.access = this.assignment = this.cipher = undefined;
  }

  // The effects that the table in `radio-states.ts` names.

  search(): void {
    this.leaveChannel();
    this.cell = this.timingAdvance = undefined;
    if (this.avoid.length > 0) this.timer.start(AVOID_MS);
    this.phone.command({ type: "search", avoid: this.avoid });
  }

  searchElsewhere(): void {
    if (this.cell) this.avoid = [...this.avoid, this.cell.carrier];
    this.search();
  }

  searchEverywhere(): void {
    this.avoid = [];
    this.search();
  }

  stopRadio(): void {
    this.leaveChannel();
    this.cell = undefined;
    this.phone.command({ type: "switchOff" });
  }

  read(cell: ServingCell): void {
    this.cell = cell;
    this.timer.start(READ_MS);
  }

  camp(): void {
    this.leaveChannel();
    this.phone.command({ type: "camp", combined: this.cell?.isCombined ?? true });
  }

  startAccess(request: RadioEvents["connect"], repeated = false): void {
    this.attempt = { ...request, repeated };
    this.access = this.cell?.parameters && new RandomAccess(this.phone, this.cell.parameters, request.cause);
  }

  /** §3.3.1.1.5 */
  repeatAccess(): void {
    if (this.attempt) this.startAccess(this.attempt, true);
  }

  continueAccess({ ra, fn }: RadioEvents["accessSent"]): void {
    if (this.access && !this.access.onSent(ra, fn)) this.timer.start(this.access.finalWaitMs);
  }

  /** T3122. An assignment for an earlier burst may still come. */
  hold(seconds: number): void {
    this.phone.command({ type: "camp", combined: this.cell?.isCombined ?? true });
    this.timer.start(1000 * seconds);
  }

  enterChannel({ description: { channel, tsc }, timingAdvance }: Layer3Of<"immediateAssignment">): void {
    const parameters = this.cell?.parameters;
    if (!parameters || !this.attempt || (channel.kind !== "sdcch4" && channel.kind !== "sdcch8")) {
      this.machine.fire("linkDown");
      return;
    }
    this.leaveChannel();
    const { radioLinkTimeout } = parameters.cellOptions;
    this.assignment = {
      channel,
      tsc,
      timingAdvance,
      radioLinkTimeout,
      powerLevel: parameters.cellSelection.maxPowerLevel,
    };
    this.timingAdvance = timingAdvance;
    this.sent = 0;
    this.phone.command({ type: "dedicate", assignment: this.assignment });
    this.request({ type: "establishRequest", message: this.encode(this.attempt.message) });
  }

  handle(message: Layer3Message): void {
    if (message.type === "channelRelease") this.machine.fire("release");
    else if (message.type === "cipheringModeCommand") this.startCiphering(message);
    else if (message.type !== "classmarkEnquiry") this.user.receive(message);
    else if (this.cell) this.send({ type: "classmarkChange", classmark: classmark(this.cell.carrier.band) });
  }

  disconnect(): void {
    this.timer.start(T3110_MS);
    this.request({ type: "releaseRequest", mode: "normal" });
  }

  indicateCell(): void {
    if (this.cell) this.user.camped(this.cell);
  }

  indicateNoCell(): void {
    this.user.cellLost();
  }

  indicateConnection(): void {
    this.user.connected();
  }

  indicateRelease(): void {
    this.user.released();
  }
}
