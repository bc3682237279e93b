import { Command, Option } from "commander";
import { range } from "../../gsm/numbers";
import { frameNumber, HYPERFRAME, TIMESLOTS } from "../../gsm/tdma/time";
import { receiveUplink, SLOT_KINDS, type SlotKind, type SlotResult } from "../../worklets/offline/uplink";
import { SAMPLE_RATE } from "../../worklets/phy/sampling";
import { loadPhy } from "../assets";
import { UserError } from "../errors";
import { openIqFile } from "../files/iq-file";
import { OutputFile, refuseSameFile } from "../files/output-file";
import { integer, reject } from "./arguments";

/** The sample of a timeslot on which our own modulator centres bit 0. */
const OWN_T0 = 9;
/** What digital silence is reported as, since JSON has no infinity. */
const SILENCE_DBFS = -255;

interface DemodFlags {
  readonly in: string;
  readonly out: string;
  readonly slots: SlotKind[];
  readonly fn0: number;
  readonly tsc: number;
  readonly bsic?: number;
  readonly t0: number;
}

function slotKinds(text: string): SlotKind[] {
  const expectation = `one of ${SLOT_KINDS.join(", ")}, or eight of them with commas`;
  const kinds = text.split(",").map((word) => SLOT_KINDS.find((kind) => kind === word) ?? reject(expectation));
  return kinds.length === 1 || kinds.length === TIMESLOTS
    ? range(TIMESLOTS).map((tn) => kinds[tn % kinds.length])
    : reject(expectation);
}

/** Soft bits are written as osmo-trx sends them: 00 is a sure 0, and fe a sure 1. */
function describe(
  { slot, detected, level, delay, carrierToInterference, soft }: SlotResult,
  { fn0, tsc, slots }: DemodFlags,
): string {
  const tn = slot % TIMESLOTS;
  return JSON.stringify({
    fn: frameNumber(fn0 + Math.floor(slot / TIMESLOTS)),
    tn,
    rssi: Math.max(SILENCE_DBFS, Math.round(level)),
    detected,
    ...(detected && {
      toa: Number(delay.toFixed(3)),
      ci: Number(carrierToInterference.toFixed(1)),
      tsc: slots[tn] === "nb" ? tsc : 0,
    }),
    soft: soft && Buffer.from(Uint8Array.from(soft, (value) => 127 - value)).toString("hex"),
  });
}

async function demod(flags: DemodFlags): Promise<void> {
  const input = await openIqFile(flags.in, {}, { sampleRate: SAMPLE_RATE, format: "cf32" });
  if (Math.abs(input.sampleRate - SAMPLE_RATE) >= 1)
    throw new UserError(`${flags.in} has ${input.sampleRate} samples/s, and demod takes only 13e6/12`);
  refuseSameFile(flags.in, flags.out, "--in and --out");
  const output = new OutputFile(flags.out);
  const totals = { slots: 0, detected: 0 };
  for (const result of receiveUplink(await loadPhy(), input, { ...flags, shift: flags.t0 - OWN_T0 })) {
    output.write(`${describe(result, flags)}\n`);
    totals.slots++;
    totals.detected += Number(result.detected);
  }
  output.close();
  input.close();
  console.log(JSON.stringify(totals));
}

export const demodCommand = new Command("demod")
  .description("run the uplink receiver alone: IQ in, one line of JSON with soft bits per timeslot out")
  .requiredOption("--in <file.cf32>", "IQ at 13e6/12 samples/s that starts with timeslot 0")
  .requiredOption("--out <file.jsonl>", "where to write")
  .addOption(
    new Option("--slots <kinds>", "nb (normal bursts), ab (access bursts) or off; one, or eight with commas")
      .argParser(slotKinds)
      .default(slotKinds("nb"), "nb"),
  )
  .option("--fn0 <number>", "the frame number at sample 0", integer(0, HYPERFRAME - 1), 0)
  .option("--tsc <number>", "the training sequence", integer(0, 7), 7)
  .option("--bsic <number>", "keep only the access bursts that a cell with this BSIC would report", integer(0, 63))
  .option("--t0 <sample>", "where an on-time burst's bit 0 is centred in its timeslot", integer(0, 5000), OWN_T0)
  .action(demod);
