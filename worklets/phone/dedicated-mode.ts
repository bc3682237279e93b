// A phone on a dedicated channel: which timeslots it hears and sends in, and how it gets into a new cell's channel.

import type { Channel } from "../../gsm/channel";
import { clamp, modulo } from "../../gsm/numbers";
import { type FrameUse, frameUse, isDedicated, multiframeOf } from "../../gsm/tdma/multiframe";
import { framesIn } from "../../gsm/tdma/time";
import { LONGEST_TIMING_ADVANCE } from "../interface/channel";
import type { Assignment, Handover, PhoneCommand } from "../interface/phone";
import { FRAME_SAMPLES, SAMPLES_PER_SYMBOL, SLOT_START } from "../phy/sampling";
import type { PhoneContext } from "./context";
import type { KnownCell } from "./known-cells";
import type { PhoneChannel } from "./phone-channel";
import { TRANSMIT_LEAD } from "./transmitter";
import { Tuner } from "./tuner";

/** TS 44.018 §3.4.4.2.1 */
const SYNCHRONISED_ACCESS_BURSTS = 4;
/** An SDCCH's value, which is the longer one (TS 44.018 §11.1.1). */
const T3124_FRAMES = framesIn(675);

interface RunningHandover extends Handover {
  bursts: number;
  frames: number;
}

function isOwn(use: FrameUse, { sub }: Channel): boolean {
  return use.sub === sub && isDedicated(use);
}

/** TS 45.010 §6.6: the two cells send in step, so what the new one lags is the difference in distance. */
function timingAdvanceIn(to: KnownCell, from: KnownCell, timingAdvance: number): number {
  const half = FRAME_SAMPLES / 2;
  const lag = modulo(to.downlink.frameStart - from.downlink.frameStart + half, FRAME_SAMPLES) - half;
  return clamp(Math.round(timingAdvance + (2 * lag) / SAMPLES_PER_SYMBOL), 0, LONGEST_TIMING_ADVANCE);
}

export class DedicatedMode {
  private tuner?: Tuner;
  private handover?: RunningHandover;

  constructor(
    private readonly phone: PhoneContext,
    private readonly channel: PhoneChannel,
  ) {}

  enter({ carrier }: KnownCell, assignment: Assignment): void {
    this.tuner = new Tuner(assignment.tuning, carrier);
    this.channel.activate(assignment);
  }

  leave(): void {
    this.handover = this.tuner = undefined;
    this.channel.close();
  }

  /** The two cells are the same unless there is a handover. */
  move(from: KnownCell, to: KnownCell, { assignment, first, handover }: PhoneCommand & { type: "move" }): void {
    const { channel } = this;
    this.tuner = new Tuner(assignment.tuning, to.carrier);
    channel.move(assignment, first);
    this.handover = handover && { ...handover, bursts: 0, frames: 0 };
    channel.awaitsTimingAdvance = handover?.synchronised === false;
    if (handover?.synchronised) channel.timingAdvance = timingAdvanceIn(to, from, channel.timingAdvance);
  }

  runFrame(cell: KnownCell): void {
    const { tuner } = this;
    const { channel: own } = this.channel;
    if (!own || !tuner) return;
    this.receive(cell, own, tuner);
    this.transmit(cell, own, tuner);
  }

  private receive({ downlink }: KnownCell, own: Channel, tuner: Tuner): void {
    const { frame } = downlink;
    const use = frameUse(multiframeOf(own).downlink, frame);
    if (!isOwn(use, own)) return;
    const slot = this.phone.modem.slotAt(downlink.hear(own.tn, tuner.at(frame)), SLOT_START);
    if (this.channel.receive(use, frame, slot)) downlink.correctTiming();
  }

  /** In a handover, access bursts go out until the timing advance is known (TS 44.018 §3.4.4.2). */
  private transmit(cell: KnownCell, own: Channel, tuner: Tuner): void {
    const { channel } = this;
    const { modem, transmitter } = this.phone;
    const frame = cell.downlink.frame + TRANSMIT_LEAD;
    const use = frameUse(multiframeOf(own).uplink, frame);
    const handover = this.continueHandover();
    if (!isOwn(use, own)) return;
    if (!handover) {
      const burst = channel.transmit(use, frame);
      if (burst) transmitter.send(cell, burst, own.tn, channel.timingAdvance, channel.powerLevel, tuner.at(frame));
    } else if (use.channel !== "sacch") {
      handover.bursts++;
      const burst = modem.accessBurst(handover.reference, cell.downlink.bsic);
      transmitter.send(cell, burst, own.tn, 0, channel.powerLevel, tuner.at(frame));
    }
  }

  /** Once per frame. Returns the handover if it goes on. */
  private continueHandover(): RunningHandover | undefined {
    const { handover } = this;
    if (!handover) return undefined;
    if (handover.synchronised ? handover.bursts === SYNCHRONISED_ACCESS_BURSTS : !this.channel.awaitsTimingAdvance)
      this.handover = undefined;
    else if (++handover.frames === T3124_FRAMES) this.phone.emit({ type: "radioLinkFailed" });
    return this.handover;
  }
}
