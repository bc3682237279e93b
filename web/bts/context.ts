import type { Band, Carrier } from "../../gsm/bands";
import type { UnitId } from "../../gsm/ipa";
import type { Random } from "../../gsm/random";
import type { CellCommand } from "../../worklets/interface/cell";
import type { AbisLink } from "../abis/link";
import type { FrameClock } from "../clock";
import type { Trace } from "../trace/trace";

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
  /** How many TRXs it has. */
  readonly carriers: number;
  readonly abis: AbisLink;
  readonly trace: Trace;
  readonly clock: FrameClock;
  readonly random: Random;
  /** Tell a transceiver in the worker: without `trx`, the context's own. */
  readonly command: (command: CellCommand, trx?: number) => void;
}

/** The BTS's own context is that of its first TRX. */
export function contextOfTrx(bts: BtsContext, trx: number): BtsContext {
  if (trx === 0) return bts;
  return { ...bts, name: `${bts.name} · TRX ${trx}`, command: (command) => bts.command(command, trx) };
}
