import { AMR_FRAME_BITS, AMR_SID, AMR_SID_UPDATE_BIT, amrPayloadOctets, writeAmrHeader } from "../../gsm/speech/codecs";

/** A frame with random content, of a mode or of "first" or "update". */
export function amrFrame(random, type, request = 15) {
  const frameType = typeof type === "number" ? type : AMR_SID;
  const bits = frameType === AMR_SID ? 35 : AMR_FRAME_BITS[type];
  const frame = { bytes: new Uint8Array(33), length: amrPayloadOctets(frameType) };
  writeAmrHeader(frame.bytes, frameType, request);
  if (type !== "first")
    for (let bit = 0; bit < bits; bit++) frame.bytes[2 + (bit >> 3)] |= random.below(2) << (7 - (bit & 7));
  if (type === "update") frame.bytes[6] |= AMR_SID_UPDATE_BIT;
  return frame;
}
