// The field tree of a block on a PDCH.

import { DecodeError, type Field, orFault } from "../codec/codec";
import { Reader } from "../codec/reader";
import { struct } from "../codec/struct";
import { repeated, uint } from "../codec/values";
import { DATA_PAYLOAD } from "./coding-schemes";
import { DownlinkControl, UplinkControl } from "./control";
import { downlinkData, uplinkData, withoutSpareBits } from "./data-block";

const timingAdvances = struct({
  timingAdvances: repeated(
    "Timing advance",
    16,
    uint(8, (value) => (value > 63 ? "unused" : `${value} symbols`)),
  ),
});

export function dissectRadioBlock(bytes: Uint8Array, uplink: boolean, onPtcch: boolean): Field {
  if (!onPtcch && bytes[0] >> 6 !== DATA_PAYLOAD) return (uplink ? UplinkControl : DownlinkControl).dissect(bytes);
  const [label, spec, codec] = onPtcch
    ? ["TIMING ADVANCE MESSAGE", "TS 44.004 §7.8", timingAdvances]
    : ["RLC DATA BLOCK", "TS 44.060 §10.2", uplink ? uplinkData : downlinkData];
  const root: Field = { label, spec, startBit: 0, endBit: 8 * bytes.length, children: [] };
  const result = orFault(() => codec.read(new Reader(withoutSpareBits(bytes), undefined, root)));
  if (result instanceof DecodeError) root.text = result.message;
  return root;
}
