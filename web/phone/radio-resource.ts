// A phone's radio resource layer: it picks a cell, gets a channel and gives it back (TS 44.018 §3).

import type { Carrier } from "../../gsm/bands";
import { DecodeError } from "../../gsm/codec/codec";
import { SMS_SAPI } from "../../gsm/lapdm/lapdm";
import { sameIdentity } from "../../gsm/layer3/identities";
import { decodeBroadcast, Layer3, type Layer3Message, type Layer3Of } from "../../gsm/layer3/layer3";
import { Machine } from "../../gsm/machine";
import { pagedIdentities } from "../../gsm/layer3/paging";
import { pagingGroupAt, pagingGroupOf, pagingLayout } from "../../gsm/tdma/paging";
import type { LinkEvent } from "../../worklets/interface/channel";
import type { CellName, PhoneEvent } from "../../worklets/interface/phone";
import { Timer } from "../clock";
import { classmark } from "./classmark";
import type { PhoneContext } from "./context";
import { DedicatedMode, isUsable } from "./dedicated-mode";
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
  /** It is camped on a cell that it has read, and a connection can be asked for. */
  idle(): void;
  cellLost(): void;
  paged(): void;
  connected(): void;
  ciphered(): void;
  receive(message: Layer3Message): void;
  /** The connection ended, or never came about. */
  released(): void;
}

export class RadioResource {
  readonly machine: Machine<RadioState, RadioEvents, RadioResource>;
  dedicated?: DedicatedMode;

  private readonly timer: Timer;
  private camped?: ServingCell;
  private avoid: Carrier[] = [];
  private access?: RandomAccess;
  private attempt?: RadioEvents["connect"] & { repeated: boolean };

  constructor(
    private readonly phone: PhoneContext,
    private readonly user: RadioUser,
  ) {
    this.machine = new Machine(RADIO_RESOURCE, this, phone.reporter.stateChanged);
    this.timer = new Timer(phone.clock, () => this.machine.fire("timeout"));
  }

  get cell(): ServingCell | undefined {
    return this.dedicated?.cell ?? this.camped;
  }

  get isConnected(): boolean {
    return ["connected", "moving", "returning"].includes(this.machine.state);
  }

  send(message: Layer3Message): void {
    if (this.isConnected) this.dedicated?.send(message);
  }

  onEvent(event: PhoneEvent): void {
    const { cell, machine } = this;
    switch (event.type) {
      case "cellFound":
        return machine.fire("cellFound", new ServingCell(event.carrier, event.bsic, this.phone.command));
      case "cellLost":
        return machine.fire("cellLost");
      case "broadcast":
        if (cell && event.logical !== "cbch" && !this.dedicated) this.onBroadcast(cell, event);
        return;
      case "neighboursMeasured": {
        const better = cell?.betterNeighbour(event.neighbours);
        if (better) machine.fire("betterCell", better);
        return;
      }
      case "accessSent":
        return machine.fire("accessSent", event);
      case "measured":
        if (cell) cell.level = event.downlink.sub.level;
        return this.dedicated?.follow(event.timingAdvance, event.powerLevel);
      case "radioLinkFailed":
        return machine.fire("linkDown");
      case "link":
        return this.onLink(event);
    }
  }

  private onBroadcast(cell: ServingCell, { block, level, fn, number }: PhoneEvent & { type: "broadcast" }): void {
    const message = decodeBroadcast(block);
    if (message instanceof DecodeError) return;
    cell.level = level;
    cell.read(message);
    switch (message.type) {
      case "immediateAssignment":
        if (message.packetMode === 0 && this.access?.isOurs(message.reference)) this.machine.fire("assigned", message);
        return;
      case "immediateAssignmentReject": {
        const ours = message.rejections.find(({ reference }) => this.access?.isOurs(reference));
        if (ours) this.machine.fire("rejected", ours.wait);
        return;
      }
      case "pagingRequest1":
      case "pagingRequest2":
      case "pagingRequest3": {
        // A handset sleeps through all but its own group's blocks.
        const { sim } = this.phone;
        const layout = this.machine.state === "idle" && cell.parameters && pagingLayout(cell.parameters.controlChannel);
        const isAwake = layout && pagingGroupAt(layout, fn, number) === pagingGroupOf(layout, sim.imsi);
        const isOurs = pagedIdentities(message).some(
          (paged) => sameIdentity(paged, sim.identity) || sameIdentity(paged, { kind: "imsi", digits: sim.imsi }),
        );
        if (isAwake && isOurs) this.user.paged();
        return;
      }
      default:
        if (cell.isRead) this.machine.fire(cell.isSuitable ? "cellRead" : "unsuitable");
    }
  }

  private onLink({ link, indication }: LinkEvent): void {
    if (link.sapi === SMS_SAPI) this.dedicated?.smsLink.follow(indication.type);
    if (indication.type === "dataIndication" || indication.type === "unitDataIndication") {
      const message = Layer3.decode(indication.message);
      if (message instanceof DecodeError) this.phone.reporter.note("warning", `Ignored a message: ${message.message}.`);
      else if (indication.type === "dataIndication") this.machine.fire("message", message);
      else this.dedicated?.cell.read(message);
    }
    if (link.sapi === SMS_SAPI || link.onSacch) return;
    if (indication.type === "establishConfirm") this.machine.fire("linkUp");
    else if (
      indication.type === "releaseIndication" &&
      this.machine.expects("lostContention") &&
      !this.attempt?.repeated
    )
      this.machine.fire("lostContention");
    else if (indication.type === "releaseIndication" || indication.type === "releaseConfirm")
      this.machine.fire("linkDown");
    // A link that is being set up reports its release as well, and that is enough.
    else if (
      indication.type === "errorIndication" &&
      indication.cause === "t200Expired" &&
      this.machine.state === "connected"
    )
      this.machine.fire("linkDown");
  }

  private leaveChannel(): void {
    this.timer.stop();
    this.camped = this.cell;
    this.access = this.dedicated = undefined;
  }

  // The effects that the table in `radio-states.ts` names.

  search(): void {
    this.leaveChannel();
    this.camped = undefined;
    if (this.avoid.length > 0) this.timer.start(AVOID_MS);
    this.phone.command({ type: "search", avoid: this.avoid });
  }

  searchElsewhere(): void {
    const { carrier } = this.cell ?? {};
    // Reselection may bring it back to one that it avoids already.
    if (carrier) this.avoid = [...this.avoid.filter(({ downlinkHz }) => downlinkHz !== carrier.downlinkHz), carrier];
    this.search();
  }

  searchEverywhere(): void {
    this.avoid = [];
    this.search();
  }

  reselect(cell: CellName): void {
    this.phone.command({ type: "reselect", cell });
  }

  stopRadio(): void {
    this.leaveChannel();
    this.camped = undefined;
    this.phone.command({ type: "switchOff" });
  }

  read(cell: ServingCell): void {
    this.camped = cell;
    this.checkCell();
  }

  checkCell(): void {
    this.timer.start(READ_MS);
    if (this.cell?.isRead) this.machine.fire("cellRead");
  }

  camp(): void {
    this.leaveChannel();
    this.cell?.camp();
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
    this.cell?.camp();
    this.timer.start(1000 * seconds);
  }

  enterChannel({ description, mobileAllocation, timingAdvance }: Layer3Of<"immediateAssignment">): void {
    const { cell, attempt } = this;
    const tuning = cell?.tuningOf(description, mobileAllocation);
    if (!cell?.parameters || !attempt || !tuning || !isUsable(description)) return this.machine.fire("linkDown");
    const { cellOptions, cellSelection } = cell.parameters;
    const assignment = {
      ...description,
      tuning,
      cell: cell.name,
      timingAdvance,
      radioLinkTimeout: cellOptions.radioLinkTimeout,
      powerLevel: cellSelection.maxPowerLevel,
    };
    this.leaveChannel();
    this.dedicated = new DedicatedMode(this.phone, cell, assignment, attempt.message);
  }

  handle(message: Layer3Message): void {
    const { dedicated } = this;
    if (!dedicated) return;
    switch (message.type) {
      case "channelRelease":
        return this.machine.fire("release");
      case "cipheringModeCommand":
        if (dedicated.startCiphering(message)) this.user.ciphered();
        return;
      case "classmarkEnquiry":
        return this.send({ type: "classmarkChange", classmark: classmark(dedicated.cell.carrier.band) });
      case "channelModeModify":
        return dedicated.modifyMode(message);
      case "assignmentCommand":
      case "handoverCommand":
        if (dedicated.move(message)) this.machine.fire("left");
        return;
      default:
        this.user.receive(message);
    }
  }

  moveBack(): void {
    this.dedicated?.moveBack();
  }

  disconnect(): void {
    this.timer.start(T3110_MS);
    this.dedicated?.disconnect();
  }

  indicateIdle(): void {
    if (this.cell) this.user.idle();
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
