import type { Band, Carrier } from "../../gsm/bands";
import type { UnitId } from "../../gsm/ipa";
import type { Random } from "../../gsm/random";
import type { CellCommand } from "../../worklets/interface/cell";
import type { AbisLink } from "../abis/link";
import type { FrameClock } from "../clock";
import type { Trace } from "../trace";

/** What the parts of one BTS share. */
export interface BtsContext {
  /** Its place among the lab's cells. */
  readonly index: number;
  /** Its name in the trace. */
  readonly name: string;
  readonly unitId: UnitId;
  /** The band meant by ARFCNs that two bands share. */
  band: Band;
  /** If the user has confirmed one carrier at the start, the BSC can have no other. */
  readonly licensed?: Carrier;
  /** Whether its radio is the virtual air. */
  readonly isVirtual?: boolean;
  readonly abis: AbisLink;
  readonly trace: Trace;
  readonly clock: FrameClock;
  readonly random: Random;
  /** Tell the transceiver in the worker. */
  readonly command: (command: CellCommand) => void;
}
