// The lab file: what `--config` reads and the Settings view edits. docs/configuration.md describes it.

import * as v from "valibot";
import { BANDS, CARRIERS, findCarrier } from "../../gsm/bands";
import { MOST_CARRIERS } from "../../gsm/carriers";
import { parseUnitId } from "../../gsm/ipa";
import { alwaysCarries, combinationsOf, TIMESLOT_KINDS } from "../../gsm/tdma/dynamic";
import { carries } from "../../gsm/tdma/multiframe";
import { TIMESLOTS } from "../../gsm/tdma/time";
import { AIR_RANGES, CALM_AIR, FADING_PROFILES } from "../../worklets/interface/air";
import { CIPHERS, defaultCell, defaultPlan } from "../network/plan";
import { LONGEST_ROAD_METRES } from "../road";
import { DEFAULT_PHONES, DEFAULT_UNIT_ID, MOST_CELLS, MOST_PHONES } from "../settings";
import { choice, digits, group, keysOf, quantity, wholeNumber, yesOrNo } from "./fields";
import { findRepeats, MOST_SUBSCRIBERS, SubscriberEntry } from "./subscribers";

const LAB_FILE_VERSION = 1;
const LONGEST_NETWORK_NAME = 24;
/** TS 45.002 §6.4.1 */
const LAST_CBCH_TIMESLOT = 3;
/** TS 23.003 §4.1 */
const RESERVED_LAC = 0xfffe;
const HIGHEST_ARFCN = 1023;
/** T3212 is one octet, in tenths of an hour. */
const LONGEST_UPDATE_MINUTES = 255 * 6;

const CELL = defaultCell({ site: 0, bts: 0 });
const PLAN = defaultPlan([]);
export const CODECS = PLAN.codings;

const UNIT_ID_MESSAGE = `must be SITE/BTS, such as ${DEFAULT_UNIT_ID}, with a site up to 65534 and a BTS up to 255`;
const NAME_MESSAGE = `must be text of up to ${LONGEST_NETWORK_NAME} characters, on one line`;
const TIMESLOTS_MESSAGE = `must be a list of ${TIMESLOTS} channel combinations`;

const cell = group({
  count: v.optional(wholeNumber(1, MOST_CELLS), 1),
  band: v.optional(choice(keysOf(BANDS))),
  arfcn: v.optional(wholeNumber(0, HIGHEST_ARFCN), CELL.arfcn),
  carriers: v.optional(wholeNumber(1, MOST_CARRIERS), 1),
  hopping: v.optional(yesOrNo, false),
  bsic: v.optional(wholeNumber(0, 63), CELL.bsic),
  lac: v.optional(
    v.pipe(wholeNumber(1, 0xffff), v.notValue(RESERVED_LAC, `cannot be ${RESERVED_LAC}, which is reserved`)),
    PLAN.locationArea.lac,
  ),
  identity: v.optional(wholeNumber(0, 0xffff), CELL.identity),
  unitId: v.optional(
    v.pipe(
      v.string(UNIT_ID_MESSAGE),
      v.check((text) => parseUnitId(text) !== undefined, UNIT_ID_MESSAGE),
    ),
    DEFAULT_UNIT_ID,
  ),
});

const network = group({
  name: v.optional(
    v.pipe(
      v.string(NAME_MESSAGE),
      v.maxLength(LONGEST_NETWORK_NAME, NAME_MESSAGE),
      v.regex(/^\P{Cc}*$/u, NAME_MESSAGE),
    ),
    PLAN.name,
  ),
  mcc: v.optional(digits(3, 3), PLAN.locationArea.network.mcc),
  mnc: v.optional(digits(2, 3), PLAN.locationArea.network.mnc),
  cipher: v.optional(choice(CIPHERS), PLAN.cipher),
  codecs: v.optional(
    v.pipe(
      v.array(choice(CODECS), "must be a list of codecs"),
      v.nonEmpty("must have at least one codec"),
      v.transform((codecs) => [...new Set(codecs)]),
    ),
    [...CODECS],
  ),
  dtx: v.optional(yesOrNo, PLAN.dtx),
  synchronisedHandover: v.optional(yesOrNo, PLAN.synchronisedHandover),
  updateMinutes: v.optional(
    v.pipe(wholeNumber(0, LONGEST_UPDATE_MINUTES), v.multipleOf(6, "must be a multiple of 6")),
    PLAN.updateMinutes,
  ),
});

const phones = group({
  count: v.optional(wholeNumber(0, MOST_PHONES), DEFAULT_PHONES),
  positions: v.optional(
    v.pipe(
      v.array(quantity({ min: -LONGEST_ROAD_METRES, max: LONGEST_ROAD_METRES, unit: "m" }), "must be a list of metres"),
      v.maxLength(MOST_PHONES, `must have at most ${MOST_PHONES} entries`),
    ),
    [],
  ),
});

const air = group({
  noiseDb: v.optional(quantity(AIR_RANGES.noiseDb), CALM_AIR.noiseDb),
  profile: v.optional(choice(keysOf(FADING_PROFILES)), CALM_AIR.profile),
  speedKmh: v.optional(quantity(AIR_RANGES.speedKmh), CALM_AIR.speedKmh),
  interfererDb: v.optional(v.nullable(quantity(AIR_RANGES.interfererDb)), null),
  frequencyErrorHz: v.optional(quantity(AIR_RANGES.frequencyErrorHz), CALM_AIR.frequencyErrorHz),
});

const LabFile = group({
  version: v.optional(v.literal(LAB_FILE_VERSION, `must be ${LAB_FILE_VERSION}`), LAB_FILE_VERSION),
  cell: v.optional(
    v.pipe(
      cell,
      v.transform(({ count, band, ...rest }) => ({
        count,
        band: band ?? findCarrier(rest.arfcn)?.band ?? "dcs1800",
        ...rest,
      })),
    ),
    {},
  ),
  timeslots: v.optional(
    v.pipe(v.array(choice(TIMESLOT_KINDS), TIMESLOTS_MESSAGE), v.length(TIMESLOTS, TIMESLOTS_MESSAGE)),
    [...CELL.timeslots],
  ),
  network: v.optional(network, {}),
  subscribers: v.optional(
    v.pipe(
      v.array(SubscriberEntry, "must be a list of subscribers"),
      v.maxLength(MOST_SUBSCRIBERS, `must have at most ${MOST_SUBSCRIBERS} entries`),
    ),
    [],
  ),
  phones: v.optional(phones, {}),
  air: v.optional(air, {}),
  radio: v.optional(group({ kind: v.optional(choice(["virtual", "usb"]), "virtual") }), {}),
});

export type LabFile = v.InferOutput<typeof LabFile>;

export interface Problem {
  /** Such as `subscribers[2].ki`; empty for the file as a whole. */
  readonly field: string;
  /** It completes a sentence that starts with the field's name. */
  readonly message: string;
}

export function arfcnRange(band: LabFile["cell"]["band"]): string {
  const { firstArfcn, carriers } = BANDS[band];
  const last = firstArfcn + carriers - 1;
  return last > HIGHEST_ARFCN
    ? `0 to ${last - HIGHEST_ARFCN - 1} or ${firstArfcn} to ${HIGHEST_ARFCN}`
    : `${firstArfcn} to ${last}`;
}

/** 001 is for tests and 999 for private networks; programmable SIMs come with 901-70. A real radio names no other. */
export function realRadioProblem({ mcc, mnc }: LabFile["network"]): Problem | undefined {
  if (mcc === "001" || mcc === "999" || (mcc === "901" && mnc === "70")) return undefined;
  return { field: "network.mcc", message: "must be 001 or 999, or 901 with MNC 70, on a real radio" };
}

function* timeslotProblems(timeslots: LabFile["timeslots"]): Generator<Problem> {
  const firstCbch = timeslots.findIndex((combination) => alwaysCarries(combination, "cbch"));
  for (const [tn, combination] of timeslots.entries()) {
    const field = `timeslots[${tn}]`;
    if (alwaysCarries(combination, "bcch") !== (tn === 0))
      yield { field, message: tn === 0 ? "must carry the CCCH" : "cannot carry the CCCH, which is on timeslot 0" };
    else if (alwaysCarries(combination, "cbch") && tn > firstCbch)
      yield { field, message: `cannot carry a second CBCH; timeslot ${firstCbch} has one` };
    else if (alwaysCarries(combination, "cbch") && tn > LAST_CBCH_TIMESLOT)
      yield { field, message: `cannot carry the CBCH, which must be on timeslot 0 to ${LAST_CBCH_TIMESLOT}` };
  }
  if (!timeslots.flatMap(combinationsOf).some((combination) => carries(combination, "sdcch")))
    yield { field: "timeslots", message: "must have an SDCCH, or no phone can register" };
}

/** What no field shows by itself. */
function* conflicts({ cell, timeslots, network, subscribers, radio }: LabFile): Generator<Problem> {
  if (!CARRIERS.some(({ band, arfcn }) => band === cell.band && arfcn === cell.arfcn))
    yield { field: "cell.arfcn", message: `must be ${arfcnRange(cell.band)} in ${BANDS[cell.band].name}` };
  if (cell.hopping && cell.carriers === 1) yield { field: "cell.hopping", message: "needs at least 2 carriers" };
  yield* timeslotProblems(timeslots);
  const onAir = radio.kind === "virtual" ? undefined : realRadioProblem(network);
  if (onAir) yield onAir;
  for (const { field, index } of findRepeats(subscribers))
    yield { field: `subscribers[${index}].${field}`, message: "is also that of an earlier subscriber" };
}

function fieldOf({ path }: v.BaseIssue<unknown>): string {
  const steps = (path ?? []).map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${String(key).slice(0, 30)}`));
  return steps.join("").replace(/^\./, "");
}

/** The file with its defaults filled in, or else all that is wrong with it. */
export function checkLabFile(input: unknown): { readonly file?: LabFile; readonly problems: readonly Problem[] } {
  const version = (input as { version?: unknown } | null | undefined)?.version;
  if (typeof version === "number" && version > LAB_FILE_VERSION) {
    const message = `is ${version}, but this webbts reads version ${LAB_FILE_VERSION}. Update webbts to use these settings`;
    return { problems: [{ field: "version", message }] };
  }
  const parsed = v.safeParse(LabFile, input, { abortPipeEarly: true });
  if (!parsed.success)
    return { problems: parsed.issues.map((issue) => ({ field: fieldOf(issue), message: issue.message })) };
  const problems = [...conflicts(parsed.output)];
  return problems.length > 0 ? { problems } : { file: parsed.output, problems };
}

export function defaultLabFile(): LabFile {
  return v.parse(LabFile, {});
}
