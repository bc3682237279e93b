// What the trace knows about a block on the air: its frames, its cipher, and the RSL message that it is part of.

import { toHex } from "../../gsm/bytes";
import { channelCode } from "../../gsm/channel";
import { DecodeError } from "../../gsm/codec/codec";
import { range } from "../../gsm/numbers";
import { Rsl } from "../../gsm/rsl/rsl";
import { BURSTS_PER_BLOCK, frameUse, multiframeOf } from "../../gsm/tdma/multiframe";
import type { CipherSetting } from "../../worklets/interface/channel";
import type { SeenBlock } from "../../worklets/interface/probe";
import { cipherOf } from "../bts/channel-settings";
import { findField, inspect, layerOf } from "./inspect";
import type { AbisEntry, AirEntry, Trace, TraceEvent } from "./trace";

export type AirEvent = TraceEvent & AirEntry;
type AbisEvent = TraceEvent & AbisEntry;

/** A SACCH block on a traffic channel takes this long. */
const LONGEST_BLOCK_FRAMES = 104;
/** The rest octets of a common block are the BTS's to fill in. */
const COMMON_OCTETS = 8;
/** Where an RSL message has these. Decoding each event on the way would be too slow. */
const TYPE_OCTET = 1;
const CHANNEL_OCTET = 3;

/** FACCH shares its bursts with speech, an access burst is no block, and a PDCH has codes of its own. */
export function isControlBlock({ logical }: SeenBlock): boolean {
  return logical !== "tch" && logical !== "rach" && logical !== "pdtch" && logical !== "ptcch";
}

export function framesOf({ frame, channel, logical, uplink }: SeenBlock): number[] {
  if (logical !== "sacch") return range(BURSTS_PER_BLOCK).map((burst) => frame + burst);
  const uses = multiframeOf(channel)[uplink ? "uplink" : "downlink"];
  return range(LONGEST_BLOCK_FRAMES)
    .map((later) => frame + later)
    .filter((other) => frameUse(uses, other).channel === logical && frameUse(uses, other).sub === channel.sub)
    .slice(0, BURSTS_PER_BLOCK);
}

/** The RSL messages about the block's channel, from the block on and in one direction of time. */
function* rslAbout(trace: Trace, { sequence, block }: AirEvent, direction: 1 | -1): Generator<AbisEvent> {
  for (let next = sequence, event = trace.at(next); event; event = trace.at((next += direction))) {
    const isOnChannel =
      event.kind === "abis" &&
      event.cell === block.cell &&
      event.trx === block.trx &&
      event.payload[CHANNEL_OCTET] === channelCode(block.channel);
    if (isOnChannel && layerOf(event) === "RSL") yield event as AbisEvent;
  }
}

export function cipherFor(trace: Trace, event: AirEvent): CipherSetting | undefined {
  if (event.block.logical !== "sdcch" && event.block.logical !== "sacch") return undefined;
  for (const { payload } of rslAbout(trace, event, -1)) {
    const message = Rsl.decode(payload);
    if (message instanceof DecodeError) continue;
    if (message.type === "encryptionCommand" || message.type === "channelActivation") {
      try {
        return cipherOf(message.encryption);
      } catch {
        // The BTS refused that one, and kept what it had.
      }
    }
  }
  return undefined;
}

/** The octets of a block that come from layer 3. */
export function contentOf(event: AirEvent): Uint8Array {
  const { bytes, logical } = event.block;
  if (logical === "bcch" || logical === "ccch") return bytes.subarray(0, COMMON_OCTETS);
  const tree = inspect(event).message?.tree;
  const information = tree && findField(tree, "Information");
  return bytes.subarray((information?.startBit ?? 0) / 8, (information?.endBit ?? 0) / 8);
}

/** The RSL message that a downlink block came from or an uplink block went into, and the octet where its content lies. */
export function rslFor(trace: Trace, event: AirEvent): { event: TraceEvent; at: number } | undefined {
  const { uplink } = event.block;
  const content = toHex(contentOf(event), " ");
  if (!content) return undefined;
  for (const other of rslAbout(trace, event, uplink ? 1 : -1)) {
    const place = toHex(other.payload, " ").lastIndexOf(content);
    if (other.toBsc === uplink && place >= 0) return { event: other, at: place / 3 };
    if (Rsl.messages.channelActivation.code % 256 === other.payload[TYPE_OCTET]) break;
  }
  return undefined;
}
