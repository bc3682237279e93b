import { Command, Option } from "commander";
import { toHex } from "../../gsm/bytes";
import { gsmtapChannelType } from "../../gsm/capture/gsmtap";
import { HIGHEST_RATE, LOWEST_RATE, readRecording } from "../../worklets/offline/recording";
import { SAMPLE_RATE } from "../../worklets/phy/sampling";
import { loadPhy } from "../assets";
import { UserError } from "../errors";
import { IqFile } from "../files/iq-file";
import { reject } from "./arguments";

const PREFIXES: Readonly<Partial<Record<string, number>>> = { k: 1e3, m: 1e6 };

function sampleRate(text: string): number {
  const factor = PREFIXES[text.slice(-1).toLowerCase()];
  const rate = factor ? factor * Number(text.slice(0, -1)) : Number(text);
  return rate >= LOWEST_RATE && rate <= HIGHEST_RATE
    ? rate
    : reject(`from ${LOWEST_RATE} to ${HIGHEST_RATE} samples per second, such as 2e6 or 500k`);
}

async function decode(path: string, { rate }: { rate: number }): Promise<void> {
  const file = new IqFile(path, rate);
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
    `found no GSM cell in ${path}, read as cf32 at ${Math.round(rate)} samples/s. ` +
      "Check --rate, and that it holds 60 ms or more of a BCCH carrier within 20 kHz of its centre.",
  );
}

export const decodeCommand = new Command("decode")
  .description("find the cell in a downlink recording and print its BCCH and CCCH blocks: fn, tn, GSMTAP type, hex")
  .argument("<file>", "IQ as cf32")
  .addOption(new Option("--rate <hz>", "its sample rate").argParser(sampleRate).default(SAMPLE_RATE, "13e6/12"))
  .action(decode);
