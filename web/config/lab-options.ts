// From a lab file to what a lab is built with.

import { CARRIERS } from "../../gsm/bands";
import { formatUnitId, parseUnitId, type UnitId } from "../../gsm/ipa";
import { range } from "../../gsm/numbers";
import type { RadioChoice } from "../../worklets/interface/worker";
import type { LabOptions } from "../lab";
import { CELL_SPACING, type CellPlan, labSubscriber, type Subscriber } from "../network/plan";
import { defaultPosition } from "../road";
import { ConfigError } from "./fields";
import { type LabFile, realRadioProblem } from "./lab-file";
import { toSubscriber } from "./subscribers";

/** The command's flags that say what a lab file also says. */
export interface Overrides {
  readonly unitId?: UnitId;
  readonly cells?: number;
  readonly carriers?: number;
  readonly hopping?: boolean;
  readonly phones?: number;
}

export function withOverrides(file: LabFile, { unitId, cells, carriers, hopping, phones }: Overrides): LabFile {
  return {
    ...file,
    cell: {
      ...file.cell,
      count: cells ?? file.cell.count,
      carriers: carriers ?? file.cell.carriers,
      hopping: hopping ?? file.cell.hopping,
      unitId: unitId ? formatUnitId(unitId) : file.cell.unitId,
    },
    phones: { ...file.phones, count: phones ?? file.phones.count },
  };
}

function cellPlan({ cell, timeslots }: LabFile, index: number): Omit<CellPlan, "unitId"> {
  const { band } = cell;
  const above = cell.arfcn + CELL_SPACING * index;
  const fits = CARRIERS.some((carrier) => carrier.band === band && carrier.arfcn === above);
  return {
    band,
    arfcn: fits ? above : cell.arfcn - CELL_SPACING * index,
    hopping: cell.hopping,
    bsic: (cell.bsic + 64 - index) % 64,
    identity: (cell.identity + index) % 0x10000,
    timeslots,
  };
}

/** The phones hold the listed subscribers' SIMs, and when those run out, the lab's own that do not clash with them. */
function simsFor(listed: readonly Subscriber[], phones: number): Subscriber[] {
  const sims = listed.slice(0, phones);
  for (let n = sims.length + 1; sims.length < phones; n++) {
    const own = labSubscriber(n);
    if (!listed.some(({ imsi, msisdn }) => imsi === own.imsi || msisdn === own.msisdn)) sims.push(own);
  }
  return sims;
}

export function checkForRealRadio({ network }: LabFile): void {
  const problem = realRadioProblem(network);
  if (problem) throw new ConfigError(`${problem.field} ${problem.message}`);
}

/** A real `radio` has one cell and no simulated phones. */
export function labOptions(file: LabFile, radio?: RadioChoice): Omit<LabOptions, "seed"> {
  const { cell, network, air } = file;
  const { mcc, mnc, codecs, ...features } = network;
  if (radio) checkForRealRadio(file);
  const unitId = parseUnitId(cell.unitId);
  if (!unitId) throw new ConfigError("cell.unitId must be SITE/BTS");

  const [cells, phones] = radio ? [1, 0] : [cell.count, file.phones.count];
  const listed = file.subscribers.map(toSubscriber);
  const sims = simsFor(listed, phones);
  return {
    radio,
    unitId,
    cells,
    carriers: cell.carriers,
    cellPlans: range(cells).map((index) => cellPlan(file, index)),
    phones,
    sims,
    phonePositions: range(phones).map((index) => file.phones.positions.at(index) ?? defaultPosition(index)),
    conditions: { ...air, interfererDb: air.interfererDb ?? undefined },
    plan: {
      ...features,
      locationArea: { network: { mcc, mnc }, lac: cell.lac },
      codings: codecs,
      ...(listed.length > 0 && { subscribers: [...listed, ...sims.slice(listed.length)] }),
    },
  };
}
