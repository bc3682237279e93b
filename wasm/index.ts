// The PHY's exports. `worklets/phy/kernels.ts` holds their types as JavaScript sees them.
//
// Conventions of every kernel:
// - Memory belongs to the caller. Nothing allocates after start-up, and no call depends on an earlier one
//   unless it says so.
// - A hard bit is one u8, 0 or 1. A soft bit is one i8: positive means 0, zero means unknown.
// - A decoder's verdict is the number of bits that it mended, or for a bad frame its complement (~n).
// - IQ is interleaved f32 pairs at 4 samples per symbol, full scale 1.0.

export { applyKeystream, decipherSoftBurst } from "./cipher/burst";
export { a51Keystream } from "./cipher/a51";
export { a53Keystream } from "./cipher/a53";
export { decodeAccessBurst, encodeAccessBurst } from "./coding/rach";
export { decodeLongAccessBurst, encodeLongAccessBurst } from "./coding/packet-access";
export { decodePacketBlock, encodePacketBlock, findCodingScheme } from "./coding/pdtch";
export { decodeSyncBurst, encodeSyncBurst } from "./coding/sch";
export {
  controlBitPosition,
  describeControlBlock,
  decodeControlBlock,
  decodeFacch,
  encodeControlBlock,
  encodeFacch,
} from "./coding/xcch";
export { amrProtectedBits, decodeAmr, decodeAmrInBand, encodeAmr } from "./coding/amr";
export {
  decodeSidUpdate,
  encodeOnset,
  encodeSidFirst,
  encodeSidUpdate,
  findAmrMarker,
  findOnset,
} from "./coding/amr-silence";
export { decodeEnhanced, decodeFullRate, encodeEnhanced, encodeFullRate } from "./coding/full-rate";
export { decodeHalfRate, encodeHalfRate } from "./coding/half-rate";
export { isStolen } from "./coding/interleaving";
export { decodeSpeech, encodeSpeech } from "./speech/full-rate-codec";
export { addNoise, addPath, seedNoise } from "./dsp/channel";
export { addFaded } from "./dsp/fading";
export { fromIntegers, meanPower, removeOffset, rotate, toIntegers } from "./dsp/iq";
export { designResampler, resample } from "./dsp/resampler";
export { addCarrier, extractCarrier } from "./dsp/wideband";
export { buildDummyBurst, buildFrequencyBurst, frameNormalBurst } from "./modem/bursts";
export { findFrequencyBurst } from "./modem/fcch";
export { modulate } from "./modem/modulator";
export {
  confirmAccessBurst,
  describeBurst,
  measureLevel,
  receiveAccessBurst,
  receiveNormalBurst,
  receiveSyncBurst,
} from "./modem/receiver";
export { report } from "./modem/report";
export { equalise } from "./modem/trellis";

/** The first byte that the kernels do not use: the caller's buffers start here. */
export function freeMemory(): usize {
  return heap.alloc(0);
}
