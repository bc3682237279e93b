// Makes a trace of a capture's A-bis and GSMTAP, so that the views can show it.

import { findCarrier } from "../../gsm/bands";
import { type CapturedPacket, CaptureError, CaptureReader } from "../../gsm/capture/capture-reader";
import { decodeGsmtap, GSMTAP_PORT } from "../../gsm/capture/gsmtap";
import { isKnownLink, type Segment, segmentOf } from "../../gsm/capture/segments";
import { IpaDeframer, OML_PORT, RSL_PORT } from "../../gsm/ipa";
import { FRAME_MS } from "../../gsm/tdma/time";
import { CaptureTrxs } from "./capture-trxs";
import { FrameClock } from "../clock";
import { Trace } from "./trace";

const MOST_STREAMS = 256;
const MOST_CELLS = 256;
/** Segments that came before their turn. With more than this waiting, the missing one is given up. */
const MOST_EARLY_SEGMENTS = 16;

/** One direction of a TCP connection. */
interface Stream {
  next: number;
  deframer: IpaDeframer;
  early: Required<Segment>[];
}

export class CaptureImport {
  private readonly clock = new FrameClock(0);
  private readonly trace = new Trace(this.clock);
  private readonly reporter = this.trace.reporter("Capture");
  private readonly reader = new CaptureReader();
  private readonly streams = new Map<string, Stream>();
  /** The BTSs' addresses, in the order of their appearance. */
  private readonly hosts: string[] = [];
  private readonly trxs = new CaptureTrxs();
  private origin?: number;
  private messages = 0;
  private unknownLink?: number;

  push(piece: Uint8Array): void {
    for (const packet of this.reader.push(piece)) this.take(packet);
  }

  /** Throws a CaptureError if there was nothing to show. */
  finish(): Trace {
    for (const stream of this.streams.values()) while (stream.early.length > 0) this.skipGap(stream);
    if (this.messages > 0) {
      if (!this.reader.isWhole) this.reporter.note("warning", "The file ends in the middle of a packet.");
      return this.trace;
    }
    throw new CaptureError(
      this.unknownLink === undefined
        ? `It has no A-bis (TCP ports ${OML_PORT} and ${RSL_PORT}) and no GSMTAP (UDP port ${GSMTAP_PORT}) over IPv4.`
        : `Its link type is ${this.unknownLink}. Ethernet, raw IP, loopback and Linux cooked captures can be read.`,
    );
  }

  private take(packet: CapturedPacket): void {
    if (!isKnownLink(packet)) this.unknownLink = packet.linkType;
    const segment = segmentOf(packet);
    if (!segment) return;
    const { from, to, tcp } = segment;
    this.origin ??= packet.milliseconds;
    this.clock.frame = Math.round((packet.milliseconds - this.origin) / FRAME_MS);
    if (!tcp && to.port === GSMTAP_PORT) this.takeBlock(segment);
    if (tcp && [from.port, to.port].some(isAbisPort)) this.takeSegment({ ...segment, tcp });
  }

  private takeBlock({ from, payload }: Segment): void {
    const found = decodeGsmtap(payload);
    if (!found) return;
    const { arfcn, pcs, ...block } = found;
    const carrier = findCarrier(arfcn, pcs ? "pcs1900" : "dcs1800");
    this.messages++;
    const cell = this.cellAt(from.ip);
    const trx = this.trxs.ofCarrier(cell, arfcn);
    this.trace.publish({ kind: "air", block: { ...block, cell, ...(trx && { trx }) }, carrier });
  }

  private takeSegment(segment: Required<Segment>): void {
    const { from, to, tcp } = segment;
    const key = JSON.stringify([from, to]);
    const fresh = { next: tcp.sequence + Number(tcp.opens), deframer: new IpaDeframer(), early: [] };
    const stream: Stream = (!tcp.opens && this.streams.get(key)) || fresh;
    // The one that has been silent longest makes room.
    this.streams.delete(key);
    if (this.streams.set(key, stream).size > MOST_STREAMS) this.streams.delete([...this.streams.keys()][0]);
    if (segment.payload.length === 0) return;
    stream.early.push({ ...segment, payload: segment.payload.slice() });
    this.drain(stream);
    if (stream.early.length > MOST_EARLY_SEGMENTS) this.skipGap(stream);
  }

  private drain(stream: Stream): void {
    const lead = ({ tcp }: Required<Segment>): number => (tcp.sequence - stream.next) | 0;
    stream.early.sort((a, b) => lead(a) - lead(b));
    while (stream.early.length > 0 && lead(stream.early[0]) <= 0) {
      const [segment] = stream.early.splice(0, 1);
      const news = segment.payload.subarray(-lead(segment));
      const toBsc = isAbisPort(segment.to.port);
      const [bts, bsc] = toBsc ? [segment.from, segment.to] : [segment.to, segment.from];
      stream.next += news.length;
      for (const frame of stream.deframer.push(news)) {
        this.messages++;
        const cell = this.cellAt(bts.ip);
        const trx = this.trxs.ofFrame(cell, `${bts.ip}:${bts.port}`, frame);
        this.trace.publish({
          kind: "abis",
          cell,
          ...(trx && { trx }),
          link: bsc.port === OML_PORT ? "oml" : "rsl",
          toBsc,
          ...frame,
        });
      }
    }
  }

  private skipGap(stream: Stream): void {
    this.reporter.note(
      "warning",
      `${(stream.early[0].tcp.sequence - stream.next) | 0} bytes of A-bis are missing here.`,
    );
    stream.next = stream.early[0].tcp.sequence;
    stream.deframer = new IpaDeframer();
    this.drain(stream);
  }

  private cellAt(ip: string): number {
    if (!this.hosts.includes(ip) && this.hosts.length < MOST_CELLS) this.hosts.push(ip);
    return Math.max(0, this.hosts.indexOf(ip));
  }
}

function isAbisPort(port: number): boolean {
  return port === OML_PORT || port === RSL_PORT;
}
