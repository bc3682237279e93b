// Bits to samples and back. `start` is always the first sample of the burst's timeslot.

import { ACCESS_BURST_BITS, BURST_BITS } from "../../gsm/tdma/burst";
import { packSync } from "../../gsm/tdma/sync";
import { type HeardSlot, SampledSlot } from "./heard-slot";
import type { Kernels } from "./kernels";
import { type Bytes, type Iq, type Phy, samplePointer, type SoftBits } from "./phy";
import { SAMPLES_PER_SYMBOL, SLOT_SAMPLES } from "./sampling";

/** How far from on time a normal burst is looked for, in symbols. Echoes beyond that are still equalised. */
const NORMAL_EARLIEST = -4;
const NORMAL_LATEST = 6;
/** An access burst has no timing advance, so it may be as late as the cell is wide. */
const ACCESS_EARLIEST = -2;
const ACCESS_LATEST = 65;
/** How far the receiver reads beyond those delays, in symbols. */
const READ_BEFORE = 7;
const READ_AFTER = 13;
const TONE_READ_AFTER = 155;

/**
 * Measured against the decoded content, noise that passes the parity stays below this C/I, and a
 * burst that is weak enough to fall below it would seldom have decoded.
 */
const ACCESS_MIN_DB = -2.5;
/** A clear burst for another cell can pass our parity, but then fits the decoded bits far worse than it was heard. */
const ACCESS_MOST_MISFIT_DB = 3;
/** An access burst's coded bits (TS 45.002 §5.2.7). */
const ACCESS_DATA_START = 49;
const ACCESS_DATA_END = 85;
/** Noise that passes the parity seldom lies this close to what it decoded to. */
const ACCESS_MOST_ERRORS = 5;

export class Modem {
  readonly dummyBurst: Bytes;
  readonly frequencyBurst: Bytes;

  private readonly kernels: Kernels;
  private readonly report: Float32Array;
  private readonly burst: Bytes;
  private readonly accessBits: Bytes;
  private readonly slot: SampledSlot = new SampledSlot(this);
  /** Those of the last synchronisation or access burst received. */
  readonly soft: SoftBits;

  constructor(phy: Phy) {
    this.kernels = phy.kernels;
    this.report = new Float32Array(phy.kernels.memory.buffer, phy.kernels.report.value as number, 4);
    this.burst = phy.bytes(BURST_BITS);
    this.accessBits = phy.bytes(ACCESS_BURST_BITS);
    this.soft = phy.softBits(BURST_BITS);
    this.dummyBurst = phy.bytes(BURST_BITS);
    this.frequencyBurst = phy.bytes(BURST_BITS);
    this.kernels.buildDummyBurst(this.dummyBurst.byteOffset);
    this.kernels.buildFrequencyBurst(this.frequencyBurst.byteOffset);
  }

  // What the last reception measured.

  /** dBFS */
  get level(): number {
    return this.report[0];
  }

  /** Symbols; positive is late. */
  get delay(): number {
    return this.report[1];
  }

  /** dB */
  get carrierToInterference(): number {
    return this.report[2];
  }

  /** Hz */
  get frequencyOffset(): number {
    return this.report[3];
  }

  /** Valid until the next call. */
  syncBurst(bsic: number, fn: number): Bytes {
    this.kernels.encodeSyncBurst(this.burst.byteOffset, packSync(bsic, fn));
    return this.burst;
  }

  /** Valid until the next call. A `long` one has 11 bits in place of 8. */
  accessBurst(reference: number, bsic: number, long = false): Bytes {
    if (long) this.kernels.encodeLongAccessBurst(this.accessBits.byteOffset, reference, bsic);
    else this.kernels.encodeAccessBurst(this.accessBits.byteOffset, reference, bsic);
    return this.accessBits;
  }

  /** Valid until the next call. */
  slotAt(iq: Iq, start: number): HeardSlot {
    return this.slot.at(iq, start);
  }

  modulate(iq: Iq, start: number, bits: Bytes, amplitude: number): void {
    this.kernels.modulate(samplePointer(iq, start, 0, SLOT_SAMPLES), bits.byteOffset, bits.length, amplitude);
  }

  /** Returns whether a burst stood out. The soft bits are worth decoding even if none did. */
  receiveNormal(soft: SoftBits, iq: Iq, start: number, tsc: number): boolean {
    const at = burstPointer(iq, start, BURST_BITS, NORMAL_EARLIEST, NORMAL_LATEST);
    return this.kernels.receiveNormalBurst(soft.byteOffset, at, tsc, NORMAL_EARLIEST, NORMAL_LATEST) !== 0;
  }

  /** Looks `reach` symbols to each side. Returns the SCH's 25 bits, or -1. */
  receiveSync(iq: Iq, start: number, reach: number): number {
    const at = burstPointer(iq, start, BURST_BITS, -reach, reach);
    const found = this.kernels.receiveSyncBurst(this.soft.byteOffset, at, -reach, reach);
    return found ? this.kernels.decodeSyncBurst(this.soft.byteOffset) : -1;
  }

  /** Returns whether there is anything like an access burst. */
  detectAccess(iq: Iq, start: number): boolean {
    const at = burstPointer(iq, start, ACCESS_BURST_BITS, ACCESS_EARLIEST, ACCESS_LATEST);
    return this.kernels.receiveAccessBurst(this.soft.byteOffset, at, ACCESS_EARLIEST, ACCESS_LATEST) !== 0;
  }

  /** Returns the bits of an access burst for this cell, or -1. */
  receiveAccess(iq: Iq, start: number, bsic: number, long = false): number {
    if (!this.detectAccess(iq, start)) return -1;
    const asHeard = this.carrierToInterference;
    const reference = this.accessReference(bsic, long);
    if (reference < 0) return -1;
    this.kernels.confirmAccessBurst(this.accessBurst(reference, bsic, long).byteOffset);
    return this.carrierToInterference >= Math.max(ACCESS_MIN_DB, asHeard - ACCESS_MOST_MISFIT_DB) ? reference : -1;
  }

  /** The same from `soft` alone, for a burst that another receiver has found. */
  decodeAccess(bsic: number, long = false): number {
    const reference = this.accessReference(bsic, long);
    if (reference < 0) return -1;
    const bits = this.accessBurst(reference, bsic, long);
    let errors = 0;
    for (let i = ACCESS_DATA_START; i < ACCESS_DATA_END; i++) if (this.soft[i] * (1 - 2 * bits[i]) <= 0) errors++;
    return errors <= ACCESS_MOST_ERRORS ? reference : -1;
  }

  /** The power in a timeslot, whatever is in it, in dBFS. */
  measureLevel(iq: Iq, start: number): number {
    return this.kernels.measureLevel(samplePointer(iq, start, 0, SLOT_SAMPLES));
  }

  /** Returns how many symbols after sample 0, up to `latest`, a frequency correction burst starts, or -1. */
  findFrequencyBurst(iq: Iq, latest: number): number {
    return this.kernels.findFrequencyBurst(samplePointer(iq, 0, 0, toneSearchSamples(latest)), latest);
  }

  private accessReference(bsic: number, long: boolean): number {
    const soft = this.soft.byteOffset;
    return long ? this.kernels.decodeLongAccessBurst(soft, bsic) : this.kernels.decodeAccessBurst(soft, bsic);
  }
}

export function toneSearchSamples(latest: number): number {
  return SAMPLES_PER_SYMBOL * (latest + TONE_READ_AFTER);
}

function burstPointer(iq: Iq, start: number, bits: number, earliest: number, latest: number): number {
  return samplePointer(
    iq,
    start,
    SAMPLES_PER_SYMBOL * (earliest - READ_BEFORE),
    SAMPLES_PER_SYMBOL * (bits + latest + READ_AFTER),
  );
}
