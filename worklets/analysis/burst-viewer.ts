// Runs the cell's own receiver over one recorded burst, and keeps what it saw on the way.

import { range } from "../../gsm/numbers";
import { ACCESS_BURST_BITS, BURST_BITS } from "../../gsm/tdma/burst";
import {
  type BurstKind,
  type BurstPicture,
  PICTURE_LEAD_SYMBOLS,
  type Place,
  type Reading,
  type Slot,
  type Waveform,
} from "../interface/analyser";
import { Modem } from "../phy/modem";
import type { Bytes, Iq, Phy } from "../phy/phy";
import { FULL_POWER_AMPLITUDE, SAMPLES_PER_SYMBOL, SLOT_SAMPLES, SLOT_START, WINDOW_SAMPLES } from "../phy/sampling";
import type { SampleSource } from "./scope";

const LEAD = SAMPLES_PER_SYMBOL * PICTURE_LEAD_SYMBOLS;
const POINTS = SLOT_SAMPLES + 2 * LEAD;
const SYNC_REACH = 6;
const MOST_TAPS = 16;
const FLOOR = 1e-12;

export class BurstViewer {
  private readonly modem: Modem;
  private readonly window: Iq;
  private readonly symbols: Iq;
  private readonly taps: Iq;

  constructor(private readonly phy: Phy) {
    this.modem = new Modem(phy);
    this.window = phy.iq(WINDOW_SAMPLES);
    this.symbols = phy.iq(BURST_BITS);
    this.taps = phy.iq(MOST_TAPS);
  }

  view(source: SampleSource, place: Place, slot: Slot, kind: BurstKind, tsc: number): BurstPicture | undefined {
    const { modem, window } = this;
    if (!source.readSlot(place, slot.frame, slot.tn, window)) return undefined;
    const calibrationDb = source.calibrationDb(place);
    const inTimeslot = modem.measureLevel(window, SLOT_START);
    const reading = kind === "tone" ? undefined : this.receive(kind, tsc);
    const level = (reading?.found ? modem.level : inTimeslot) + calibrationDb;
    return { ...this.waveform(calibrationDb), level, reading };
  }

  /** What the modulator makes of these bits. */
  modulate(bits: Bytes): Waveform {
    this.window.fill(0);
    this.modem.modulate(this.window, SLOT_START, bits, FULL_POWER_AMPLITUDE);
    return this.waveform(0);
  }

  private waveform(calibrationDb: number): Waveform {
    const [power, phase] = [new Float32Array(POINTS), new Float32Array(POINTS)];
    for (let point = 0, turned = 0; point < POINTS; point++) {
      const at = 2 * (SLOT_START - LEAD + point);
      const [lastI, lastQ, i, q] = this.window.subarray(at - 2, at + 2);
      power[point] = 10 * Math.log10(i * i + q * q + FLOOR) + calibrationDb;
      // Noise before the burst would give the curve a start of its own choosing.
      if (point > LEAD) turned += Math.atan2(q * lastI - i * lastQ, i * lastI + q * lastQ);
      phase[point] = turned / (Math.PI / 2);
    }
    return { power, phase };
  }

  private receive(kind: Exclude<BurstKind, "tone">, tsc: number): Reading | undefined {
    const { modem, window, symbols, taps } = this;
    const found =
      kind === "normal"
        ? modem.receiveNormal(modem.soft, window, SLOT_START, tsc)
        : kind === "access"
          ? modem.detectAccess(window, SLOT_START)
          : modem.receiveSync(window, SLOT_START, SYNC_REACH) >= 0;
    const { delay, carrierToInterference } = modem;
    if (!Number.isFinite(carrierToInterference)) return undefined;

    const bits = kind === "access" ? ACCESS_BURST_BITS : BURST_BITS;
    const tapCount = this.phy.kernels.describeBurst(symbols.byteOffset, bits, taps.byteOffset);
    return {
      found,
      delay,
      carrierToInterference,
      symbols: symbols.slice(0, 2 * bits),
      taps: range(tapCount).map((tap) => ({ delay: taps[2 * tap], dB: 10 * Math.log10(taps[2 * tap + 1] + FLOOR) })),
      soft: modem.soft.slice(0, bits),
    };
  }
}
