import { setImmediate } from "node:timers/promises";
import { Lab, type LabOptions } from "../web/lab";
import { Engine, type RealRadio } from "../worklets/engine";
import type { MediaNetwork } from "../worklets/media/media-network";
import type { PcuLink } from "../worklets/packet/pcu-link";
import type { OutsidePhoneLink } from "../worklets/phone/outside/link";
import type { Phy } from "../worklets/phy/phy";

/** Both halves of a lab on one thread, in lockstep, so that a seed gives the same run every time. */
export class HeadlessLab extends Lab {
  readonly engine: Engine;

  constructor(
    phy: Phy,
    options: LabOptions,
    media?: MediaNetwork,
    radio?: RealRadio,
    pcu?: PcuLink,
    outside?: OutsidePhoneLink,
  ) {
    super(options, (command) => this.engine.submit(command));
    this.engine = new Engine(phy, this.setup, media, radio, pcu, outside);
  }

  /** One frame of air time. */
  step(): void {
    this.engine.step();
    this.receive(this.engine.takeReport());
  }
}

/** Flat out, signals get their turn this often. */
const FRAMES_PER_TURN = 256;

/** Calls `step` until it returns false. */
export async function runFlatOut(step: () => boolean): Promise<void> {
  for (let frames = 1; step(); frames++) if (frames % FRAMES_PER_TURN === 0) await setImmediate();
}
