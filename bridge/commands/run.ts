import { randomInt } from "node:crypto";
import { Command } from "commander";
import { captureHeader } from "../../gsm/capture/pcapng";
import { FRAME_MS, framesIn } from "../../gsm/tdma/time";
import { CaptureEncoder, gsmtapOf } from "../../web/trace/capture-encoder";
import { defaultLabFile, type LabFile } from "../../web/config/lab-file";
import { labOptions, withOverrides } from "../../web/config/lab-options";
import { DEFAULT_SEED } from "../../web/settings";
import type { TraceEvent } from "../../web/trace/trace";
import type { RadioProblem } from "../../worklets/interface/radio-fault";
import { runInRealTime } from "../../worklets/pacer";
import { FRAME_SAMPLES } from "../../worklets/phy/sampling";
import { WIDE_FRAME_SAMPLES } from "../../worklets/phy/wideband";
import { TrxRadio } from "../../worklets/radio/trx/trx-radio";
import { loadPhy } from "../assets";
import { UserError } from "../errors";
import { OutputFile, refuseSameFile } from "../files/output-file";
import { HeadlessLab, runFlatOut } from "../headless";
import { interruption } from "../interruption";
import { integer, reject } from "./arguments";
import { type LabFlags, openGsmtap, readConfig, realNetwork, withLabFlags } from "./lab-flags";
import { openPcu, type PcuFlags, withPcuFlags } from "./pcu-flags";
import { describeOutsidePhone, openOutsidePhone, type PhoneFlags, withPhoneFlags } from "./phone-flags";
import { closeTrx, describeTrx, openTrx, type Trx, type TrxFlags, withTrxFlags } from "./trx-flags";

interface RunFlags extends LabFlags, TrxFlags, PcuFlags, PhoneFlags {
  readonly seconds?: number;
  readonly fast?: boolean;
  readonly seed: number;
  readonly record?: string;
  readonly pcap?: string;
}

function checkFlags({ fast, bsc, record, pcap, seconds, config }: RunFlags): void {
  if (fast && bsc) throw new UserError("--fast cannot be used with --bsc: a real BSC keeps real time");
  if (fast && record && !seconds)
    throw new UserError("--record with --fast needs --seconds, or it would fill the disk");
  if (record && pcap) refuseSameFile(record, pcap, "--record and --pcap");
  if (config && record) refuseSameFile(config, record, "--config and --record");
  if (config && pcap) refuseSameFile(config, pcap, "--config and --pcap");
}

function printNote(event: TraceEvent): void {
  if (event.kind !== "note") return;
  const line = `${((event.frame * FRAME_MS) / 1000).toFixed(2).padStart(7)} s  ${event.source}: ${event.text}`;
  if (event.severity === "info") console.log(line);
  else console.error(line);
}

/** The file starts with frame 0, so the radio's lead comes first, as silence. */
function recordDownlink(lab: HeadlessLab, file: OutputFile, frames: number): void {
  const silence = new Float32Array(2 * (lab.setup.carriers > 1 ? WIDE_FRAME_SAMPLES : FRAME_SAMPLES));
  let written = 0;
  lab.engine.air.masts[0].tap = {
    process: (_received, transmit) => {
      const frame = transmit.sampleCount / FRAME_SAMPLES;
      for (; written <= frame && written < frames; written++)
        file.write(written === frame ? transmit.samples : silence);
    },
  };
}

function capture(lab: HeadlessLab, file: OutputFile, origin: number): void {
  const encoder = new CaptureEncoder(origin);
  file.write(captureHeader());
  lab.trace.subscribe((event) => {
    const block = encoder.encode(event);
    if (block) file.write(block);
  });
}

/** Prints each problem of the radio's as it comes up, and ends in the one that stands. */
async function runOnTrx(lab: HeadlessLab, radio: TrxRadio, goesOn: () => boolean): Promise<void> {
  let problem: RadioProblem | undefined;
  await radio.run(() => {
    lab.receive(lab.engine.takeReport());
    const latest = radio.status().problems.at(0);
    if (latest && latest.cause !== problem?.cause) console.error(`${latest.cause} ${latest.fix}`);
    if (problem && !latest) console.log("osmo-trx is in order again.");
    problem = latest;
    return goesOn();
  });
  if (problem) throw new UserError(problem.cause);
}

async function runLab(flags: RunFlags, file: LabFile, trx?: Trx): Promise<void> {
  const frames = framesIn(1000 * (flags.seconds ?? Infinity));
  const { abis, media } = realNetwork(flags);
  const phy = await loadPhy();
  const radio = trx && new TrxRadio(phy, trx.choice, trx.link);
  // Real handsets must not be given challenges that anyone can foresee.
  const onAir = trx && { seed: randomInt(2 ** 32), epochMs: Date.now() };
  const outside = await openOutsidePhone(flags);
  const lab = new HeadlessLab(
    phy,
    { ...labOptions(file, trx?.choice), seed: flags.seed, ping: flags.ping, abis, ...onAir },
    media,
    radio,
    await openPcu(flags),
    outside,
  );
  if (outside) console.log(describeOutsidePhone(outside));
  const gsmtap = await openGsmtap(flags);
  const [recording, pcap] = OutputFile.openAll(flags.record, flags.pcap);
  if (recording) recordDownlink(lab, recording, frames);
  // Without a real BSC there is no real time to match, and the same seed gives the same file.
  if (pcap) capture(lab, pcap, flags.bsc || trx ? Date.now() : 0);
  if (gsmtap) lab.trace.subscribe((event) => event.kind === "air" && gsmtap.send(gsmtapOf(event)));
  lab.trace.subscribe(printNote);

  const interrupted = interruption();
  // A real radio's clock may jump, so the frames are counted.
  let framesRun = 0;
  const goesOn = (): boolean => ++framesRun < frames && !interrupted.aborted;
  const step = (): boolean => {
    lab.step();
    return goesOn();
  };
  try {
    if (radio) await runOnTrx(lab, radio, goesOn);
    else await (flags.fast ? runFlatOut(step) : runInRealTime(step, () => lab.engine.noteLag()));
  } finally {
    lab.stop();
    recording?.close();
    pcap?.close();
  }

  for (const [index, { status }] of lab.phones.entries())
    console.log(`Phone ${index + 1}, IMSI ${status.imsi}: ${status.service}`);
  const bursts = lab.engine.outsidePhone?.counts;
  if (bursts) console.log(`Outside phone: ${bursts.sent} bursts sent, ${bursts.outOfTime} dropped as out of time`);
  for (const { problem, failedAttempts } of lab.cells) {
    if (problem) throw new UserError(`a cell is not in service after ${failedAttempts} attempts. ${problem.cause}`);
  }
}

async function run(flags: RunFlags): Promise<void> {
  checkFlags(flags);
  const file = withOverrides(readConfig(flags) ?? defaultLabFile(), flags);
  if (file.radio.kind === "usb" && !flags.trx)
    throw new UserError("radio.kind is usb, and only the page drives a USB radio. Use webbts serve, or --trx");
  const trx = await openTrx(flags);
  if (trx) console.log(describeTrx(trx.choice));
  try {
    await runLab(flags, file, trx);
  } finally {
    if (trx) await closeTrx(trx);
  }
}

function seconds(text: string): number {
  return Number(text) > 0 && Number.isFinite(Number(text)) ? Number(text) : reject("a number above 0");
}

export const runCommand = withPcuFlags(withTrxFlags(withPhoneFlags(withLabFlags(new Command("run")))))
  .description("run the same lab without a browser")
  .option("--seconds <number>", "stop after this much air time; without it, at Ctrl-C", seconds)
  .option("--fast", "run as fast as the machine can")
  .option("--seed <number>", "the same seed gives the same run", integer(0, 2 ** 32 - 1), DEFAULT_SEED)
  .option(
    "--record <file.cf32>",
    "write the first cell's downlink as IQ, at 13e6/12 samples/s; several carriers at 3.25e6",
  )
  .option("--pcap <file>", "write A-bis and the air for Wireshark; it holds the cipher keys")
  .action(run);
