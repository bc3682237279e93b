// A trace event as a person reads it.

import { toHex } from "../../gsm/bytes";
import { channelName, onTrx } from "../../gsm/channel";
import { type Field, shifted } from "../../gsm/codec/codec";
import { dissectRadioBlock } from "../../gsm/gprs/dissect";
import { CONTROL_STREAM, IpaControl, OML_STREAM } from "../../gsm/ipa";
import { dissectFrame } from "../../gsm/lapdm/frame";
import { dissectBroadcast } from "../../gsm/layer3/layer3";
import { Oml } from "../../gsm/oml/oml";
import { Rsl } from "../../gsm/rsl/rsl";
import type { LogicalChannel } from "../../gsm/tdma/multiframe";
import type { SeenBlock } from "../../worklets/interface/probe";
import { type AbisEntry, btsName, type TraceEvent } from "./trace";

export type Layer = "IPA" | "OML" | "RSL" | "Air" | "State" | "Note";

export interface Inspection {
  readonly layer: Layer;
  readonly from?: string;
  readonly to?: string;
  /** The channel, object or part of the lab that it is about. */
  readonly subject: string;
  readonly title: string;
  /** What it carries. */
  readonly detail?: string;
  readonly isFault: boolean;
  readonly message?: { readonly bytes: Uint8Array; readonly tree: Field };
}

const SACCH_HEADER_BITS = 16;
const PERIODIC_RSL = (
  ["measurementResult", "ccchLoadIndication", "cbchLoadIndication", "rfResourceIndication"] as const
).map((type) => Rsl.messages[type].code & 0xff);
const SUBJECT_FIELDS = ["Channel Number", "Object"];
const DETAIL_FIELDS = [
  "L3 Information",
  "Information",
  "Cause",
  "NACK Cause",
  "RLM Cause",
  "Operational State",
  "Availability Status",
  "Administrative State",
  "Channel Combination",
  "Request Reference",
  "MS Identity",
  "System Info Type",
];

const LOGICAL_SUFFIXES: Partial<Record<LogicalChannel, string>> = { sacch: " SACCH", tch: " FACCH", cbch: " CBCH" };

function abisLayer({ stream }: AbisEntry): "IPA" | "OML" | "RSL" {
  return stream === CONTROL_STREAM ? "IPA" : stream === OML_STREAM ? "OML" : "RSL";
}

/** Cheap enough to ask of every event. */
export function layerOf(event: TraceEvent): Layer {
  return event.kind === "abis" ? abisLayer(event) : ({ air: "Air", state: "State", note: "Note" } as const)[event.kind];
}

/** Whether it comes again and again with nothing having happened. */
export function isPeriodic(event: TraceEvent): boolean {
  if (event.kind === "air") return event.block.logical === "bcch" || event.block.logical === "sacch";
  if (event.kind !== "abis") return false;
  const layer = abisLayer(event);
  return layer === "IPA"
    ? event.payload[0] <= IpaControl.messages.pong.code
    : layer === "RSL" && PERIODIC_RSL.includes(event.payload[1]);
}

function leaf(label: string, text: string, startBit: number, endBit: number): Field {
  return { label, text, startBit, endBit, children: [] };
}

function dissectBlock({ logical, uplink, bytes }: SeenBlock): Field {
  const from = uplink ? "phone" : "network";
  if (logical === "bcch" || logical === "ccch") return dissectBroadcast(bytes);
  if (logical === "pdtch" || logical === "ptcch") return dissectRadioBlock(bytes, uplink, logical === "ptcch");
  if (logical === "rach") {
    const reference = leaf("Cause and random reference", `0x${bytes[0].toString(16).padStart(2, "0")}`, 0, 8);
    return { label: "CHANNEL REQUEST", spec: "TS 44.018 §9.1.8", startBit: 0, endBit: 8, children: [reference] };
  }
  if (logical === "cbch") {
    const children = [
      leaf("Sequence number", String(bytes[0] & 15), 4, 8),
      leaf("Content", toHex(bytes.subarray(1), " "), 8, 8 * bytes.length),
    ];
    return { label: "CELL BROADCAST BLOCK", spec: "TS 44.012 §3.3", startBit: 0, endBit: 8 * bytes.length, children };
  }
  if (logical !== "sacch") return dissectFrame(bytes, from);
  const frame = shifted(dissectFrame(bytes.subarray(SACCH_HEADER_BITS / 8), from), SACCH_HEADER_BITS);
  const header = [
    leaf("Power level", String(bytes[0] & 0x1f), 3, 8),
    leaf("Timing advance", `${bytes[1]} symbols`, 8, 16),
  ];
  return { ...frame, startBit: 0, children: [...header, ...frame.children] };
}

/** The first field with this label, at any depth. */
export function findField(tree: Field, label: string): Field | undefined {
  if (tree.label === label) return tree;
  for (const child of tree.children) {
    const found = findField(child, label);
    if (found) return found;
  }
  return undefined;
}

/** The name of a message, and those of the messages inside it. Only a whole message has its parent's text for a label. */
export function messageNamesIn(tree: Field): string[] {
  const inner = (field: Field): string[] =>
    field.children.flatMap((child) => [
      ...(child.spec && child.label === field.text ? [child.label] : []),
      ...inner(child),
    ]);
  return [tree.label, ...inner(tree)];
}

function textsOf(tree: Field, labels: readonly string[]): string[] {
  return labels.flatMap((wanted) => tree.children.find(({ label }) => label === wanted)?.text ?? []);
}

function summarise(bytes: Uint8Array, tree: Field): Pick<Inspection, "title" | "detail" | "isFault" | "message"> {
  const carried = messageNamesIn(tree).slice(1);
  return {
    title: tree.label,
    detail: tree.text ?? (carried.length > 0 ? carried : textsOf(tree, DETAIL_FIELDS)).join(", "),
    isFault: tree.text !== undefined || /NACK|ERROR|FAILURE/.test(tree.label),
    message: { bytes, tree },
  };
}

export function inspect(event: TraceEvent): Inspection {
  const layer = layerOf(event);
  switch (event.kind) {
    case "abis": {
      const tree = { IPA: IpaControl, OML: Oml, RSL: Rsl }[abisLayer(event)].dissect(event.payload);
      const [from, to] = event.toBsc ? [btsName(event.cell), "BSC"] : ["BSC", btsName(event.cell)];
      const subject = onTrx(textsOf(tree, SUBJECT_FIELDS).at(0) ?? `${event.link.toUpperCase()} link`, event.trx);
      return { layer, from, to, subject, ...summarise(event.payload, tree) };
    }
    case "air": {
      const { block } = event;
      const [from, to] = block.uplink ? ["Phone", btsName(block.cell)] : [btsName(block.cell), "Phone"];
      const subject = onTrx(channelName(block.channel), block.trx) + (LOGICAL_SUFFIXES[block.logical] ?? "");
      return { layer, from, to, subject, ...summarise(block.bytes, dissectBlock(block)) };
    }
    case "state":
      return {
        layer,
        subject: event.source,
        title: `${event.from} → ${event.to}`,
        detail: `${event.chart.name}, on ${event.event}`,
        isFault: false,
      };
    case "note":
      return { layer, subject: event.source, title: event.text, isFault: event.severity !== "info" };
  }
}
