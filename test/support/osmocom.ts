import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { expect } from "vitest";
import { captureHeader } from "../../gsm/capture/pcapng";
import { CaptureEncoder } from "../../web/trace/capture-encoder";
import { Background, lines, output } from "./processes";

const FOLDER = "test/peers/osmocom-core";
export const BSC_CONSOLE = 4242;
export const MSC_CONSOLE = 4254;

export const FULL_CONFIG = readFileSync(`${FOLDER}/osmo-bsc.cfg`, "utf8");
/** The same cell without GPRS, and with TCH/F in place of its packet timeslots. */
export const CIRCUIT_CONFIG = FULL_CONFIG.replace(/^ *gprs (?!mode).*\n/gm, "")
  .replace("gprs mode gprs", "gprs mode none")
  .replace(/phys_chan_config .*PDCH/g, "phys_chan_config TCH/F");

const [, FIRST_BTS] = /^( bts 0\n[^]*)^msc 0/m.exec(CIRCUIT_CONFIG);
const SECOND_BTS = FIRST_BTS.replace("bts 0", "bts 1")
  .replace("cell_identity 1", "cell_identity 2")
  .replace("code 63", "code 62")
  .replace("6969 0", "6969 1")
  .replace("arfcn 871", "arfcn 875");
/** For `--cells 2`. The windows are short because the lab's phones drive fast. */
export const HANDOVER_CONFIG = CIRCUIT_CONFIG.replace(FIRST_BTS, FIRST_BTS + SECOND_BTS).replace(
  " bts 0\n",
  ` handover 1
 handover1 window rxlev averaging 2
 handover1 window rxlev neighbor averaging 2
 handover1 power budget interval 1
 bts 0
`,
);

/** Starts Debian's BSC, MSC, HLR, STP and MGW. `file` names files in a scratch folder. */
export async function startCore(file, bscConfig = CIRCUIT_CONFIG) {
  if (!process.env.WEBBTS_OWN_NETWORK)
    throw new Error("The Osmocom core has fixed ports: start these tests with `npm run test:interop`.");
  writeFileSync(file("bsc.cfg"), bscConfig);
  const core = new Background(`${FOLDER}/run`, [file("core"), file("bsc.cfg")]);
  await core.prints(/ready/);
  return core;
}

/** Gives commands to a daemon's console, and returns what it printed. */
export async function vty(port, ...commands) {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1");
  const remaining = ["enable", ...commands];
  let printed = "";
  for await (const text of socket) {
    printed += text;
    if (!/Osmo\S+[>#] $/.test(printed)) continue;
    if (remaining.length === 0) break;
    printed += "\n";
    socket.write(`${remaining.shift()}\r`);
  }
  return printed;
}

/** tshark's view of a capture of ours. */
export function tshark(path, ...args) {
  const preferences = [
    "gsm_abis_oml.oml_dialect:ip.access",
    "gsm_abis_rsl.use_ipaccess_rsl:TRUE",
    "ip.check_checksum:TRUE",
    "tcp.check_checksum:TRUE",
  ];
  return output("tshark", ["-r", path, ...preferences.flatMap((preference) => ["-o", preference]), ...args]);
}

export async function countPackets(path, filter) {
  return lines(await tshark(path, "-Y", filter)).length;
}

export async function expectNothingMalformed(path) {
  expect(await tshark(path, "-Y", "_ws.malformed || _ws.expert.severity >= warning")).toBe("");
  expect(await tshark(path, "-Y", "!(gsm_abis_oml || gsm_abis_rsl || ipaccess || gsmtap)")).toBe("");
}

/** Writes what a lab's trace holds as the page's Save button would. */
export function saveCapture(lab, path) {
  const encoder = new CaptureEncoder(0);
  const blocks = [...lab.trace.since()].flatMap((event) => encoder.encode(event) ?? []);
  writeFileSync(path, Buffer.concat([captureHeader(), ...blocks]));
  return path;
}

/** BTSs with the unit ids 6969/0 and on, as `--classroom` hands them out. */
export function classroomConfig(count) {
  const bts = (number) =>
    FIRST_BTS.replace("bts 0", `bts ${number}`)
      .replace("cell_identity 1", `cell_identity ${number + 1}`)
      .replace("code 63", `code ${63 - number}`)
      .replace("6969 0", `6969 ${number}`);
  return CIRCUIT_CONFIG.replace(FIRST_BTS, Array.from({ length: count }, (_, number) => bts(number)).join(""));
}
