// What Osmocom's daemons are told, so that they are the network of a lab file.

import type { Band } from "../../gsm/bands";
import { toHex } from "../../gsm/bytes";
import type { SpeechCoding } from "../../gsm/layer3/call-control";
import { range } from "../../gsm/numbers";
import type { TimeslotKind } from "../../gsm/tdma/dynamic";
import type { Hopping } from "../../gsm/tdma/hopping";
import type { LabFile } from "../../web/config/lab-file";
import { labOptions } from "../../web/config/lab-options";
import { arfcnsOf, hoppingOf, timeslotsOf } from "../../web/network/bsc/trx-plan";
import {
  type CellPlan,
  defaultCell,
  defaultPlan,
  labSubscriber,
  type NetworkPlan,
  OWN_NUMBER_CODE,
  type Subscriber,
  withCarriers,
} from "../../web/network/plan";
import { MOST_PHONES } from "../../web/settings";
import { LOOPBACK } from "../links/addresses";
import { type DaemonName, MGCP_PORTS, SMPP_PORT } from "./daemons";

const M3UA_PORT = 2905;

const BANDS: Record<Band, string> = { gsm850: "GSM850", gsm900: "GSM900", dcs1800: "DCS1800", pcs1900: "PCS1900" };
const CIPHERS: Record<NetworkPlan["cipher"], string> = { "A5/3": "1 3", "A5/1": "1", "A5/0": "0" };
const CODECS: Record<SpeechCoding, string> = {
  fr: "fr1",
  efr: "fr2",
  amrFullRate: "fr3",
  hr: "hr1",
  amrHalfRate: "hr3",
};
const TIMESLOTS: Record<TimeslotKind, string> = {
  ccch: "CCCH",
  ccchSdcch4: "CCCH+SDCCH4",
  ccchSdcch4Cbch: "CCCH+SDCCH4+CBCH",
  sdcch8: "SDCCH8",
  sdcch8Cbch: "SDCCH8+CBCH",
  tchF: "TCH/F",
  tchH: "TCH/H",
  pdch: "PDCH",
  ipAccessDynamic: "TCH/F_PDCH",
  osmocomDynamic: "TCH/F_TCH/H_SDCCH8_PDCH",
};

/** The lab's own SIMs are all listed, since the page can add phones; but not on a real radio that has subscribers. */
export function networkPlan(file: LabFile): NetworkPlan {
  const radio = file.radio.kind === "usb" ? ({ kind: "usb" } as const) : undefined;
  const { unitId, cellPlans = [], sims = [], plan } = labOptions(file, radio);
  const cells = cellPlans.map((cell, index) => ({
    ...defaultCell({ ...unitId, bts: (unitId.bts + index) % 256 }, index),
    ...cell,
  }));
  const listed = plan?.subscribers ?? sims;
  const spare = range(radio && listed.length > 0 ? 0 : MOST_PHONES)
    .map((index) => labSubscriber(index + 1))
    .filter((own) => !listed.some(({ imsi, msisdn }) => imsi === own.imsi || msisdn === own.msisdn));
  return { ...defaultPlan(withCarriers(cells, file.cell.carriers)), ...plan, subscribers: [...listed, ...spare] };
}

/** osmo-msc takes one word, and has no quoting. */
export function nameAsWord(name: string): string {
  return name.replace(/[^A-Za-z0-9]+/g, "-");
}

/** A node of a configuration: what belongs to it is indented. */
function node(head: string, ...lines: string[]): string {
  return [head, ...lines.filter(Boolean)].join("\n").replaceAll("\n", "\n ");
}

/** Below `notice`, osmo-hlr and osmo-msc log keys. */
const COMMON = [
  node(
    "log stderr",
    "logging filter all 1",
    "logging color 0",
    "logging print category 1",
    "logging print category-hex 0",
    "logging print level 1",
    "logging print file 0",
    "logging level set-all notice",
  ),
  node("line vty", `bind ${LOOPBACK}`),
];
const CONTROL = node("ctrl", `bind ${LOOPBACK}`);

function signalling(pointCode: string): string {
  const link = node(`asp to-stp ${M3UA_PORT} 0 m3ua`, `local-ip ${LOOPBACK}`, `remote-ip ${LOOPBACK}`);
  return node("cs7 instance 0", `point-code ${pointCode}`, link);
}

function gatewayClient(port: number): string[] {
  return [
    `mgw local-ip ${LOOPBACK}`,
    `mgw local-port ${port}`,
    `mgw remote-ip ${LOOPBACK}`,
    `mgw remote-port ${MGCP_PORTS.gateway}`,
  ];
}

function identity({ locationArea: { network }, cipher }: NetworkPlan): string[] {
  return [
    `network country code ${network.mcc}`,
    `mobile network code ${network.mnc}`,
    `encryption a5 ${CIPHERS[cipher]}`,
  ];
}

function hoppingLines(hopping: Hopping | undefined): string[] {
  if (!hopping) return [];
  const { hsn, maio, arfcns } = hopping;
  const lines = ["enabled 1", `sequence-number ${hsn}`, `maio ${maio}`, ...arfcns.map((arfcn) => `arfcn add ${arfcn}`)];
  return lines.map((line) => `hopping ${line}`);
}

function trx(cell: CellPlan, number: number, arfcn: number): string {
  const timeslots = timeslotsOf(cell, number).map((kind, tn) =>
    node(`timeslot ${tn}`, `phys_chan_config ${TIMESLOTS[kind]}`, ...hoppingLines(hoppingOf(cell, number, tn))),
  );
  return node(`trx ${number}`, `arfcn ${arfcn}`, "nominal power 23", "max_power_red 0", ...timeslots);
}

function bts(plan: NetworkPlan, cell: CellPlan, index: number): string {
  return node(
    `bts ${index}`,
    "type osmo-bts",
    `band ${BANDS[cell.band ?? "dcs1800"]}`,
    `cell_identity ${cell.identity}`,
    `location_area_code ${plan.locationArea.lac}`,
    `base_station_id_code ${cell.bsic}`,
    `ipa unit-id ${cell.unitId.site} ${cell.unitId.bts}`,
    "oml ipa stream-id 255 line 0",
    "codec-support fr hr efr amr",
    plan.dtx ? "dtx uplink force" : "no dtx uplink",
    // A lab cannot connect an emergency call, so no phone must try one here.
    "rach emergency call allowed 0",
    "gprs mode none",
    ...arfcnsOf(cell).map((arfcn, number) => trx(cell, number, arfcn)),
  );
}

/** The windows are short because the lab's phones drive fast. */
const HANDOVER = [
  "handover 1",
  "handover1 window rxlev averaging 2",
  "handover1 window rxlev neighbor averaging 2",
  "handover1 power budget interval 1",
];

function bsc(plan: NetworkPlan): string[] {
  return [
    CONTROL,
    node("e1_input", "e1_line 0 driver ipa", `ipa bind ${LOOPBACK}`),
    signalling("0.23.3"),
    node(
      "network",
      ...identity(plan),
      plan.updateMinutes > 0 ? `periodic location update ${plan.updateMinutes}` : "no periodic location update",
      ...(plan.cells.length > 1 ? HANDOVER : []),
      ...plan.cells.map((cell, index) => bts(plan, cell, index)),
    ),
    node(
      "msc 0",
      `codec-list ${plan.codings.map((coding) => CODECS[coding]).join(" ")}`,
      "amr-payload octet-aligned",
      ...gatewayClient(MGCP_PORTS.bsc),
    ),
  ];
}

function msc(plan: NetworkPlan): string[] {
  const name = nameAsWord(plan.name);
  // It detaches a phone that has not been heard of for twice this, in minutes.
  const expiry = `timer vlr T3212 ${plan.updateMinutes}`;
  return [
    CONTROL,
    node(
      "network",
      ...identity(plan),
      ...(name ? [`short name ${name}`, `long name ${name}`] : ["mm info 0"]),
      "authentication required",
    ),
    signalling("0.23.1"),
    node("msc", "mncc internal", "assign-tmsi", "timer geran X1 15", expiry, ...gatewayClient(MGCP_PORTS.msc)),
    node("hlr", `remote-ip ${LOOPBACK}`),
    // These two would listen on every address.
    node("sgs", `local-ip ${LOOPBACK}`),
    node("smpp", `local-tcp-ip ${LOOPBACK} ${SMPP_PORT}`),
  ];
}

const STP = node(
  "cs7 instance 0",
  "xua rkm routing-key-allocation dynamic-permitted",
  node(`listen m3ua ${M3UA_PORT}`, `local-ip ${LOOPBACK}`, "accept-asp-connections dynamic-permitted"),
);
const HLR = node(
  "hlr",
  node("gsup", `bind ip ${LOOPBACK}`),
  `ussd route prefix ${OWN_NUMBER_CODE} internal own-msisdn`,
);
const MGW = node(
  "mgcp",
  `bind ip ${LOOPBACK}`,
  `bind port ${MGCP_PORTS.gateway}`,
  `rtp bind-ip ${LOOPBACK}`,
  "rtp port-range 4002 8001",
  "no rtp ip-probing",
  "number endpoints 128",
);

/** It holds no keys. */
export function configuration(daemon: DaemonName, plan: NetworkPlan): string {
  const own = {
    "osmo-stp": [STP],
    "osmo-hlr": [CONTROL, HLR],
    "osmo-mgw": [CONTROL, MGW],
    "osmo-msc": msc(plan),
    "osmo-bsc": bsc(plan),
  }[daemon];
  return `${[...COMMON, ...own].join("\n")}\n`;
}

/** For osmo-hlr's console. */
export function subscriberCommands(subscriber: Subscriber): string[] {
  const ki = toHex(subscriber.ki);
  const keys =
    subscriber.algorithm === "milenage"
      ? `aud3g milenage k ${ki} opc ${toHex(subscriber.opc)}`
      : `aud2g ${subscriber.algorithm} ki ${ki}`;
  return ["create", `update msisdn ${subscriber.msisdn}`, `update ${keys}`].map(
    (command) => `subscriber imsi ${subscriber.imsi} ${command}`,
  );
}
