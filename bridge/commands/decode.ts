import { Command, Option } from "commander";
import { toHex } from "../../gsm/bytes";
import { gsmtapChannelType } from "../../gsm/capture/gsmtap";
import { IQ_FORMATS, type IqFormat } from "../../worklets/interface/iq-file";
import { HIGHEST_RATE, LOWEST_RATE, readRecording } from "../../worklets/offline/recording";
import { SAMPLE_RATE } from "../../worklets/phy/sampling";
import { loadPhy } from "../assets";
import { UserError } from "../errors";
import { openIqFile } from "../files/iq-file";
import { reject } from "./arguments";

const PREFIXES: Readonly<Partial<Record<string, number>>> = { k: 1e3, m: 1e6 };

function sampleRate(text: string): number {
  const factor = PREFIXES[text.slice(-1).toLowerCase()];
  const rate = factor ? factor * Number(text.slice(0, -1)) : Number(text);
  return rate >= LOWEST_RATE && rate <= HIGHEST_RATE
    ? rate
    : reject(`from ${LOWEST_RATE} to ${HIGHEST_RATE} samples per second, such as 2e6 or 500k`);
}

async function decode(path: string, { rate, format }: { rate?: number; format?: IqFormat }): Promise<void> {
  const file = await openIqFile(path, { sampleRate: rate, format }, { sampleRate: SAMPLE_RATE, format: "cf32" });
  if (!(file.sampleRate >= LOWEST_RATE && file.sampleRate <= HIGHEST_RATE))
    throw new UserError(
      `${path} has ${file.sampleRate} samples/s. Resample it to between ${LOWEST_RATE} and ${HIGHEST_RATE}.`,
    );
  let foundCell = false;
  for (const finding of readRecording(await loadPhy(), file)) {
    if (finding.type === "block") {
      console.log(`${finding.fn} 0 ${gsmtapChannelType(finding.channel)} ${toHex(finding.block)}`);
    } else {
      foundCell = true;
      console.error(
        `Found BSIC ${finding.bsic} at frame ${finding.fn}, ${Math.round(finding.frequencyOffset)} Hz from the centre.`,
      );
    }
  }
  file.close();
  if (foundCell) return;
  throw new UserError(
    `found no GSM cell in ${path}, read as ${file.format} at ${Math.round(file.sampleRate)} samples/s. ` +
      "Check --rate and --format, and that it holds 60 ms or more of a BCCH carrier within 20 kHz of its centre.",
  );
}

export const decodeCommand = new Command("decode")
  .description("find the cell in a downlink recording and print its BCCH and CCCH blocks: fn, tn, GSMTAP type, hex")
  .argument("<file>", "IQ as SigMF, WAV or bare samples")
  .option("--rate <hz>", "its sample rate (default: the file's own, or 13e6/12)", sampleRate)
  .addOption(new Option("--format <type>", "its numbers (default: by its header or name, or cf32)").choices(IQ_FORMATS))
  .action(decode);
