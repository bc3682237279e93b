/** The exports of `wasm/index.ts`, which documents them. A pointer is a byte offset; a bool comes back as 0 or 1. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly report: WebAssembly.Global;
  freeMemory(): number;

  encodeControlBlock(bursts: number, frame: number, tsc: number): void;
  decodeControlBlock(frame: number, soft: number): number;
  describeControlBlock(plain: number, coded: number): void;
  controlBitPosition(bit: number): number;
  encodeSyncBurst(burst: number, information: number): void;
  decodeSyncBurst(soft: number): number;
  encodeAccessBurst(burst: number, reference: number, bsic: number): void;
  decodeAccessBurst(soft: number, bsic: number): number;
  encodeLongAccessBurst(burst: number, reference: number, bsic: number): void;
  decodeLongAccessBurst(soft: number, bsic: number): number;
  encodePacketBlock(bursts: number, block: number, scheme: number, tsc: number): void;
  findCodingScheme(soft: number): number;
  decodePacketBlock(block: number, soft: number, scheme: number): number;
  encodeFacch(bursts: number, frame: number, halfRate: boolean): void;
  decodeFacch(frame: number, soft: number, halfRate: boolean): number;
  isStolen(soft: number, halfRate: boolean): number;
  encodeFullRate(bursts: number, frame: number, spoil: boolean): void;
  decodeFullRate(frame: number, soft: number): number;
  encodeEnhanced(bursts: number, frame: number, spoil: boolean): void;
  decodeEnhanced(frame: number, soft: number): number;
  encodeHalfRate(bursts: number, frame: number, spoil: boolean): void;
  decodeHalfRate(frame: number, soft: number): number;
  encodeAmr(bursts: number, frame: number, spoil: boolean, halfRate: boolean, mode: number, inBand: number): void;
  decodeAmr(frame: number, soft: number, halfRate: boolean, mode: number): number;
  decodeAmrInBand(soft: number, halfRate: boolean): number;
  amrProtectedBits(halfRate: boolean, mode: number): number;
  encodeSidFirst(bursts: number, halfRate: boolean, inBand: number): void;
  encodeSidUpdate(bursts: number, frame: number, halfRate: boolean, indication: number, request: number): void;
  encodeOnset(bursts: number, halfRate: boolean, indication: number, interrupted: number): void;
  findAmrMarker(soft: number, halfRate: boolean): number;
  findOnset(soft: number, halfRate: boolean): number;
  decodeSidUpdate(frame: number, soft: number, halfRate: boolean): number;
  encodeSpeech(frame: number, pcm: number, state: number): void;
  decodeSpeech(pcm: number, frame: number, state: number): void;
  frameNormalBurst(burst: number, tsc: number): void;
  buildDummyBurst(burst: number): void;
  buildFrequencyBurst(burst: number): void;

  a51Keystream(keystream: number, key: number, count: number): void;
  a53Keystream(keystream: number, key: number, count: number): void;
  applyKeystream(burst: number, keystream: number): void;
  decipherSoftBurst(soft: number, keystream: number): void;

  modulate(iq: number, bits: number, count: number, amplitude: number): void;
  receiveNormalBurst(soft: number, iq: number, tsc: number, earliest: number, latest: number): number;
  receiveSyncBurst(soft: number, iq: number, earliest: number, latest: number): number;
  receiveAccessBurst(soft: number, iq: number, earliest: number, latest: number): number;
  confirmAccessBurst(bits: number): void;
  describeBurst(symbols: number, length: number, taps: number): number;
  measureLevel(iq: number): number;
  findFrequencyBurst(iq: number, latest: number): number;
  equalise(margins: number, matched: number, count: number, autocorrelation: number, order: number): void;

  meanPower(iq: number, count: number): number;
  rotate(iq: number, count: number, radiansPerSample: number): void;
  removeOffset(iq: number, count: number, state: number): void;
  fromIntegers(iq: number, integers: number, count: number, scale: number): number;
  toIntegers(integers: number, iq: number, count: number, scale: number): void;
  designResampler(bank: number, bandwidth: number): void;
  resample(output: number, count: number, input: number, start: number, step: number, bank: number): void;
  addCarrier(wide: number, narrow: number, count: number, channel: number, time: number, gain: number): void;
  extractCarrier(narrow: number, wide: number, count: number, channel: number, time: number, gain: number): void;
  addPath(output: number, input: number, count: number, fraction: number, amplitude: number, phase: number): void;
  addFaded(
    output: number,
    input: number,
    count: number,
    seed: number,
    directShare: number,
    place: number,
    speed: number,
  ): void;
  seedNoise(state: number, seed: number): void;
  addNoise(iq: number, count: number, power: number, state: number): void;
}

/** A decoder's verdict is its count of bit errors, complemented and so negative if the parity fails. */
export function errorsIn(verdict: number): number {
  return verdict < 0 ? ~verdict : verdict;
}
