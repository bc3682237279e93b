import type { Random } from "../../gsm/random";
import type { PhoneCommand } from "../../worklets/interface/phone";
import type { FrameClock } from "../clock";
import type { Reporter } from "../trace/trace";
import type { Sim } from "./sim";

/** What the layers of one simulated phone share. */
export interface PhoneContext {
  readonly sim: Sim;
  /** 14 digits: type and serial number. */
  readonly equipment: string;
  readonly clock: FrameClock;
  readonly random: Random;
  readonly reporter: Reporter;
  /** Tell layers 1 and 2 in the worker. */
  readonly command: (command: PhoneCommand) => void;
}
