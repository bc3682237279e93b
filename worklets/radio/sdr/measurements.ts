// What is measured with a radio before it goes on the air.

import { type Band, type Carrier, CARRIERS } from "../../../gsm/bands";
import { powerRatio } from "../../../gsm/levels";
import { range } from "../../../gsm/numbers";
import { frameUse, MULTIFRAMES } from "../../../gsm/tdma/multiframe";
import { syncFrameNumber } from "../../../gsm/tdma/sync";
import { frameNumber, SYMBOL_RATE, TIMESLOTS } from "../../../gsm/tdma/time";
import type { BandSurvey } from "../../interface/usb-radio";
import { Downlink, DOWNLINK_SAMPLES } from "../../phy/downlink";
import { IqWindow } from "../../phy/iq-window";
import { Modem } from "../../phy/modem";
import type { Iq, Phy } from "../../phy/phy";
import {
  FRAME_SAMPLES,
  FULL_POWER_AMPLITUDE,
  radiansPerSample,
  SAMPLES_PER_SYMBOL,
  SLOT_SAMPLES,
} from "../../phy/sampling";
import type { IqBlock } from "../radio";

/** Returns true when it has had enough. */
export type Probe = (received: IqBlock, transmit: IqBlock) => boolean;

/** The radio, while a measurement has it. */
export interface Bench {
  readonly fullScaleDbm: number;
  /** Tunes the receiver, and then calls `probe` with each frame, at most `frames` times. */
  listen(hz: number, frames: number, probe: Probe): Promise<void>;
  progress(done: number): void;
}

const CARRIER_SPACING_HZ = 200e3;
/** The receiver sits between the middle two, which keeps its DC offset out of all of them. */
const CARRIERS_AT_ONCE = 4;
const SURVEY_FRAMES = 2;
/** A neighbour counts for this much less per 200 kHz (TS 45.005 §6.3 asks for 18 dB, then 50). */
const NEIGHBOUR_WEIGHTS = [0, -10, -30].map(powerRatio);
const ABOVE_NOISE_DB = 10;
const MOST_CANDIDATES = 6;

const CLOCK_FRAMES = 330;
/** Twenty FCCHs, after which the frequency loop has long settled. */
const LOCKED_FRAMES = 204;

const LOOP_TIMESLOT = 4;
const LOOP_REACH_SYMBOLS = 28;
/** Where the burst is looked for in turn, in symbols. */
const LOOP_GUESSES = [0, 50, -50, 100, -100];
const LOOP_FRAMES = 400;
const LOOP_BURSTS = 20;

export class Measurements {
  private readonly modem: Modem;
  private readonly window: IqWindow;
  private readonly scratch: Iq;

  constructor(private readonly phy: Phy) {
    this.modem = new Modem(phy);
    this.window = new IqWindow(phy, 4);
    this.scratch = phy.iq(DOWNLINK_SAMPLES);
  }

  /** Each downlink's strongest timeslot. */
  async survey(bench: Bench, band: Band): Promise<BandSurvey> {
    const levels = CARRIERS.filter((carrier) => carrier.band === band).map((carrier) => ({ carrier, dBm: -Infinity }));
    for (let first = 0; first < levels.length; first += CARRIERS_AT_ONCE) {
      const centreHz = levels[first].carrier.downlinkHz + (CARRIER_SPACING_HZ * (CARRIERS_AT_ONCE - 1)) / 2;
      await bench.listen(centreHz, SURVEY_FRAMES, ({ samples }) => {
        for (const entry of levels.slice(first, first + CARRIERS_AT_ONCE)) {
          const level = this.strongestSlot(samples, entry.carrier.downlinkHz - centreHz);
          entry.dBm = Math.max(entry.dBm, level + bench.fullScaleDbm);
        }
        return false;
      });
      bench.progress(first / levels.length);
    }
    return { levels, quietest: quietest(levels), busiest: busiest(levels) };
  }

  /** How far above its place a cell's carrier seems to lie, or nothing if there is no cell. */
  async frequencyOffset(bench: Bench, carrier: Carrier): Promise<{ bsic: number; offsetHz: number } | undefined> {
    const { window } = this;
    const downlink = new Downlink(this.phy, this.modem, this.scratch, (sampleCount, into, count) => {
      const from = 2 * (sampleCount - window.start);
      into.set(window.samples.subarray(from, from + 2 * count));
    });
    let lockedFrames = 0;
    window.restart(-1);
    await bench.listen(carrier.downlinkHz, CLOCK_FRAMES, ({ sampleCount, samples }) => {
      if (sampleCount !== window.end) {
        window.restart(sampleCount);
        downlink.searchFrom(sampleCount);
      }
      window.slide(samples);
      while (downlink.needs() <= window.end) {
        if (downlink.state !== "locked") downlink.search();
        else {
          downlink.follow(frameUse(MULTIFRAMES.ccch[0].downlink, downlink.frame));
          downlink.nextFrame();
        }
      }
      if (downlink.state === "locked") bench.progress(++lockedFrames / LOCKED_FRAMES);
      return lockedFrames >= LOCKED_FRAMES;
    });
    const isFound = downlink.state === "locked" && lockedFrames >= LOCKED_FRAMES / 2;
    return isFound ? { bsic: downlink.bsic, offsetHz: downlink.frequencyOffset } : undefined;
  }

  /** Sends bursts that name their frame, and hears them leak back. Nothing if too few do. */
  async loop(bench: Bench, carrier: Carrier): Promise<{ lateSeconds: number; qualityDb: number } | undefined> {
    const { modem } = this;
    const start = LOOP_TIMESLOT * SLOT_SAMPLES;
    const found: { delay: number; quality: number }[] = [];
    // An SCH can only name a frame that would carry one.
    const label = (sampleCount: number): number => frameNumber(51 * (sampleCount / FRAME_SAMPLES) + 1);
    await bench.listen(carrier.downlinkHz, LOOP_FRAMES, (received, transmit) => {
      transmit.samples.fill(0);
      modem.modulate(transmit.samples, start, modem.syncBurst(0, label(transmit.sampleCount)), FULL_POWER_AMPLITUDE);
      for (const guess of LOOP_GUESSES) {
        const information = modem.receiveSync(received.samples, start + SAMPLES_PER_SYMBOL * guess, LOOP_REACH_SYMBOLS);
        if (information < 0 || syncFrameNumber(information) !== label(received.sampleCount)) continue;
        bench.progress(found.push({ delay: guess + modem.delay, quality: modem.carrierToInterference }) / LOOP_BURSTS);
        break;
      }
      return found.length === LOOP_BURSTS;
    });
    if (found.length < LOOP_BURSTS) return undefined;
    const median = (values: number[]): number => values.sort((a, b) => a - b)[LOOP_BURSTS / 2];
    return {
      lateSeconds: median(found.map(({ delay }) => delay)) / SYMBOL_RATE,
      qualityDb: median(found.map(({ quality }) => quality)),
    };
  }

  private strongestSlot(samples: Iq, offsetHz: number): number {
    const { scratch } = this;
    scratch.set(samples);
    this.phy.kernels.rotate(scratch.byteOffset, FRAME_SAMPLES, radiansPerSample(-offsetHz));
    return Math.max(...range(TIMESLOTS).map((tn) => this.modem.measureLevel(scratch, tn * SLOT_SAMPLES)));
  }
}

function quietest(levels: BandSurvey["levels"]): Carrier {
  const reach = NEIGHBOUR_WEIGHTS.length - 1;
  const powerAround = (index: number): number =>
    range(2 * reach + 1).reduce(
      (sum, step) => sum + NEIGHBOUR_WEIGHTS[Math.abs(step - reach)] * powerRatio(levels[index + step - reach].dBm),
      0,
    );
  // At a band's edge, what lies beside it is not known.
  const inner = range(levels.length).slice(reach, -reach);
  return levels[inner.reduce((best, index) => (powerAround(index) < powerAround(best) ? index : best))].carrier;
}

function busiest(levels: BandSurvey["levels"]): Carrier[] {
  const noise = levels.map(({ dBm }) => dBm).sort((a, b) => a - b)[levels.length >> 2];
  const isPeak = (dBm: number, index: number): boolean =>
    levels.slice(Math.max(0, index - 1), index + 2).every((other) => other.dBm <= dBm);
  return levels
    .filter(({ dBm }, index) => dBm > noise + ABOVE_NOISE_DB && isPeak(dBm, index))
    .sort((a, b) => b.dBm - a.dBm)
    .slice(0, MOST_CANDIDATES)
    .map(({ carrier }) => carrier);
}
