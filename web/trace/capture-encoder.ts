// The trace as a pcapng capture: A-bis as TCP between two made-up hosts, and the air as GSMTAP.

import { encodeGsmtap, GSMTAP_PORT, gsmtapChannelType } from "../../gsm/capture/gsmtap";
import { tcpPacket, udpPacket } from "../../gsm/capture/packets";
import { capturedPacket } from "../../gsm/capture/pcapng";
import { encodeIpaFrame, OML_PORT, RSL_PORT } from "../../gsm/ipa";
import { FRAME_MS, frameNumber } from "../../gsm/tdma/time";
import type { AbisEntry, AirEntry, TraceEvent } from "./trace";

const BSC_IP = "127.0.0.1";
const BTS_PORT_OFFSET = 40000;

function btsIp(cell: number): string {
  return `127.0.1.${cell + 1}`;
}

export class CaptureEncoder {
  /** TCP's next sequence numbers, by connection: towards the BTS, then towards the BSC. */
  private readonly sequences = new Map<string, [number, number]>();

  /** `origin` is the time of frame 0, in milliseconds since 1970. */
  constructor(private readonly origin: number) {}

  /** The block for this event, if it is a message. */
  encode(event: TraceEvent): Uint8Array | undefined {
    if (event.kind !== "abis" && event.kind !== "air") return undefined;
    return capturedPacket(
      this.origin + event.frame * FRAME_MS,
      event.kind === "abis" ? this.abisPacket(event) : airPacket(event),
    );
  }

  private abisPacket(entry: AbisEntry): Uint8Array {
    const port = entry.link === "oml" ? OML_PORT : RSL_PORT;
    const ends = [
      { ip: BSC_IP, port },
      { ip: btsIp(entry.cell), port: BTS_PORT_OFFSET + port + (entry.trx ?? 0) },
    ];
    const key = `${entry.cell} ${entry.link} ${entry.trx ?? 0}`;
    const sequences = this.sequences.get(key) ?? [1, 1];
    const [from, to] = entry.toBsc ? [1, 0] : [0, 1];
    const bytes = encodeIpaFrame(entry);
    const packet = tcpPacket(ends[from], ends[to], sequences[from], sequences[to], bytes);
    sequences[from] = (sequences[from] + bytes.length) % 2 ** 32;
    this.sequences.set(key, sequences);
    return packet;
  }
}

export function gsmtapOf({ block: { frame, channel, logical, uplink, level, bytes }, carrier }: AirEntry): Uint8Array {
  return encodeGsmtap({
    tn: channel.tn,
    pcs: carrier?.band === "pcs1900",
    uplink,
    arfcn: carrier?.arfcn ?? 0,
    level,
    fn: frameNumber(frame),
    channelType: gsmtapChannelType(channel.kind, logical),
    sub: channel.sub,
    block: bytes,
  });
}

function airPacket(entry: AirEntry): Uint8Array {
  return udpPacket(
    { ip: btsIp(entry.block.cell), port: GSMTAP_PORT },
    { ip: BSC_IP, port: GSMTAP_PORT },
    gsmtapOf(entry),
  );
}
