// Debian's osmo-trx on its usual ports, with files in place of an antenna.

import { closeSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { onTestFinished, vi } from "vitest";
import { Background, output, scratchFolder } from "./processes";

const CONFIG = `log stderr
 logging filter all 1
 logging color 0
 logging level set-all error
 logging level trxctrl info
line vty
 no login
 bind 127.0.0.1
ctrl
 bind 127.0.0.1
trx
 bind-ip 127.0.0.1
 remote-ip 127.0.0.1
 base-port 5700
 egprs disable
 tx-sps 4
 rx-sps 4
 rssi-offset 0
 chan 0
  tx-path FILE
  rx-path FILE
`;

/** Puts sample 0 of the uplink file on timeslot 0 of the first frame, with the timing of `webbts demod`. */
const UPLINK_LEAD_SAMPLES = 3 * 625 - 18;
/** The radio's clock goes this far beyond the bursts that it has been given. */
const HEAD_START_FRAMES = 4;

export async function buildFileRadio(path) {
  const flags = ["-O2", "-shared", "-fPIC", "-Wl,-soname,libLimeSuite.so.22.09-1"];
  await output("gcc", [...flags, "-o", path, "test/peers/osmo-trx-iq/limefile.c", "-lm"]);
}

/** Its clock runs no faster than real time, and waits for the BTS, so a stalled machine loses no burst. */
export async function startOsmoTrx(library, { firstFn, uplink }) {
  if (!process.env.WEBBTS_OWN_NETWORK)
    throw new Error("osmo-trx has fixed ports: start these tests with `npm run test:interop`.");
  const file = scratchFolder(onTestFinished);
  writeFileSync(file("trx.cfg"), CONFIG);
  writeFileSync(file("counters"), new Uint8Array(96));
  const counters = openSync(file("counters"), "r+");
  const trx = new Background("osmo-trx-lms", ["-C", file("trx.cfg")], {
    stdio: ["ignore", "pipe", "pipe", counters, "pipe"],
    env: {
      ...process.env,
      LD_PRELOAD: library,
      IQ_STATS_FD: 3,
      IQ_GATE_FD: 4,
      IQ_START_FN: firstFn,
      IQ_IN: uplink,
      IQ_RX_LEAD: UPLINK_LEAD_SAMPLES,
      IQ_OUT: file("downlink.cf32"),
      IQ_TX_COUNT: 5000 * 3000,
    },
  });
  const counter = (index) => {
    const bytes = Buffer.alloc(8);
    readSync(counters, bytes, 0, 8, 8 * index);
    return Number(bytes.readBigInt64LE());
  };

  const answers = () => [...trx.printed.matchAll(/response is 'RSP ([^']*)'/g)].map((match) => match[1]);
  const timesOn = () => trx.printed.split("RSP POWERON 0").length - 1;

  const gate = trx.child.stdio[4].on("error", () => undefined);
  let frames = 0;
  const clock = setInterval(() => {
    // Its threads end only while the clock runs.
    const isStopping = timesOn() > 0 && /command is 'POWEROFF'(?![^]*response is)/.test(trx.printed);
    if (!isStopping && frames >= counter(0) / 8 + HEAD_START_FRAMES * timesOn()) return;
    gate.write(new Uint8Array(2));
    if (!isStopping) frames++;
  }, 4);
  const kill = async () => {
    clearInterval(clock);
    trx.child.kill("SIGKILL");
    await trx.ended;
  };
  onTestFinished(() => kill().then(() => closeSync(counters)));

  return {
    kill,
    isRunning: () => trx.child.exitCode === null && trx.child.signalCode === null,
    /** The commands that it has answered, each with its status first. */
    answers,
    timesOn,
    /** Waits until it has sent this many frames, and returns a file of them. */
    async downlink(count) {
      await vi.waitUntil(() => counter(1) >= 5000 * count, { timeout: 90_000 });
      writeFileSync(file("part.cf32"), readFileSync(file("downlink.cf32")).subarray(0, 8 * 5000 * count));
      return file("part.cf32");
    },
  };
}
