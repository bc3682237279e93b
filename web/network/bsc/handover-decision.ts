import { DecodeError } from "../../../gsm/codec/codec";
import { Layer3 } from "../../../gsm/layer3/layer3";
import type { Cell } from "./cell";
import { neighboursOf } from "./system-information";

const MARGIN_DB = 4;
const REPORTS_IN_A_ROW = 2;

/** Hands a call to a cell that its phone keeps hearing better (TS 45.008 annex A.3.2.2). */
export class HandoverDecision {
  private candidate?: Cell;
  private reports = 0;

  /** Takes a measurement report. Returns the cell to go to, if it is time. */
  consider(serving: Cell, bytes: Uint8Array): Cell | undefined {
    const report = Layer3.decode(bytes);
    if (report instanceof DecodeError || report.type !== "measurementReport" || report.results.invalid)
      return undefined;
    const { neighbours, neighbourCount, levelSub } = report.results;
    const [{ level, frequencyIndex, bsic }] = neighbours;
    const arfcn = neighboursOf(serving.bsc.context.plan, serving.plan).at(frequencyIndex);
    const isBetter = neighbourCount > 0 && neighbourCount <= neighbours.length && level >= levelSub + MARGIN_DB;
    const better = isBetter
      ? serving.bsc.cells.find(({ plan }) => plan.arfcn === arfcn && plan.bsic === bsic)
      : undefined;
    this.reports = better === this.candidate ? this.reports + 1 : 1;
    this.candidate = better;
    if (this.reports < REPORTS_IN_A_ROW) return undefined;
    this.reports = 0;
    return better;
  }
}
