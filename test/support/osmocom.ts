import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { Background, output } from "./processes";

const FOLDER = "test/peers/osmocom-core";
export const BSC_CONSOLE = 4242;
export const MSC_CONSOLE = 4254;

export const FULL_CONFIG = readFileSync(`${FOLDER}/osmo-bsc.cfg`, "utf8");
/** The same cell without GPRS, and with TCH/F in place of its packet timeslots. */
export const CIRCUIT_CONFIG = FULL_CONFIG.replace(/^ *gprs (?!mode).*\n/gm, "")
  .replace("gprs mode gprs", "gprs mode none")
  .replace(/phys_chan_config .*PDCH/g, "phys_chan_config TCH/F");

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
