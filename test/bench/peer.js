// The same work for Debian's osmo-trx, libosmocoding and libosmogsm.

import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const TRXIQ = "test/peers/osmo-trx-iq/trxiq.py";
const PLAYS = 3;
/** Our uplink lags by three timeslots. */
const FIRST_BIT_SAMPLE = 9 + 3 * 625;

const output = (command, ...args) => execFileSync(command, args.map(String), { encoding: "utf8", timeout: 120_000 });

/** Per frame of eight calls: 6 speech frames and a quarter of a SACCH block in every 26, and 25 keystreams. */
export function codingPerFrame(time) {
  const speech = 6 * (time("TCH/FS encode") + time("TCH/FS decode"));
  return (8 / 26) * (speech + (time("xCCH encode") + time("xCCH decode")) / 4);
}
export const BURSTS_PER_FRAME = (8 * 25) / 26;

/** `uplink` is the signal that our cell gets. */
export function createPeer(folder, uplink) {
  const [coders, iq, bursts, scratch] = ["coders", "in.cf32", "bursts.jsonl", "out"].map((name) => join(folder, name));
  output("gcc", "-O2", "-o", coders, "test/bench/osmocom-coders.c", "-losmocoding", "-losmogsm", "-losmocore");
  writeFileSync(iq, "");
  for (let play = 0; play < PLAYS; play++) appendFileSync(iq, uplink);
  output(TRXIQ, "sim", "bcch", (PLAYS * uplink.length) / 10_000, bursts);
  const version = (name) => output("dpkg-query", "--show", "--showformat=${source:Upstream-Version}", name);

  return {
    version: `osmo-trx ${version("osmo-trx")}, libosmocore ${version("libosmocore-dev")}`,
    /** In µs of CPU per frame or call, by the names of our workloads. Socket and radio calls are left out. */
    measure() {
      const heard = JSON.parse(output(TRXIQ, "run", "--in", iq, "--out", scratch, "--t0", FIRST_BIT_SAMPLE));
      if (heard.detected < 0.95 * heard.slots) throw new Error(`osmo-trx found only ${heard.detected} bursts`);
      const sent = JSON.parse(output(TRXIQ, "mod", "--in", bursts, "--out", scratch));
      const { RxLower, RxUpper, TxLower, TxUpper } = { ...heard.cpu_us, ...sent.cpu_us };
      const times = JSON.parse(output(coders));
      const modem = 8 * (RxUpper.work + TxUpper.work);
      const conversion = 8 * (RxLower.work + TxLower.work);
      return {
        ...times,
        "Receive a normal burst": (8 * RxUpper.work) / BURSTS_PER_FRAME,
        "Modulate a burst": TxUpper.work,
        Conversion: conversion,
        "One carrier": modem + conversion + codingPerFrame((name) => times[name]) + BURSTS_PER_FRAME * times["A5/1"],
      };
    },
  };
}
