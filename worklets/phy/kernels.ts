/** The exports of `wasm/index.ts`, which documents them. A pointer is a byte offset; a bool is 0 or 1. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly report: WebAssembly.Global;
  freeMemory(): number;

  encodeControlBlock(bursts: number, frame: number, tsc: number): void;
  decodeControlBlock(frame: number, soft: number): number;
  encodeSyncBurst(burst: number, information: number): void;
  decodeSyncBurst(soft: number): number;
  encodeAccessBurst(burst: number, reference: number, bsic: number): void;
  decodeAccessBurst(soft: number, bsic: number): number;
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
  findFrequencyBurst(iq: number, latest: number): number;
  equalise(margins: number, matched: number, count: number, autocorrelation: number, order: number): void;

  meanPower(iq: number, count: number): number;
  rotate(iq: number, count: number, radiansPerSample: number): void;
  removeOffset(iq: number, count: number, state: number): void;
  designResampler(bank: number, bandwidth: number): void;
  resample(output: number, count: number, input: number, start: number, step: number, bank: number): void;
  addPath(output: number, input: number, count: number, fraction: number, amplitude: number, phase: number): void;
  seedNoise(state: number, seed: number): void;
  addNoise(iq: number, count: number, power: number, state: number): void;
}
