// Wireshark watches the loopback interface while a lab runs with --gsmtap.

import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { Background, lines, scratchFolder, serve, webbts } from "../../support/processes";

const file = scratchFolder(afterAll);
const FLAGS = ["--gsmtap", "127.0.0.1", "--config", file("lab.json"), "--phones", "1"];
writeFileSync(file("lab.json"), JSON.stringify({ cell: { arfcn: 30 }, network: { name: "Room 12" } }));

const FIELDS = ["ip.dst", "udp.dstport", "gsmtap.arfcn", "gsm_a.dtap.text_string", "_ws.malformed", "_ws.col.Info"];

async function watch() {
  const fields = FIELDS.flatMap((name) => ["-e", name]);
  const tshark = new Background("tshark", [
    "-l",
    "-i",
    "lo",
    "-f",
    "udp",
    "-T",
    "fields",
    "-E",
    "occurrence=f",
    ...fields,
  ]);
  onTestFinished(() => tshark.stop());
  await tshark.prints(/Capture started/);
  return tshark;
}

async function expectRegistration(tshark) {
  await tshark.prints(/Channel Release.*\n/);
  const whole = tshark.printed.slice(0, tshark.printed.lastIndexOf("\n"));
  const packets = lines(whole)
    .map((line) => line.split("\t"))
    .filter((columns) => columns.length > 1);
  const kinds = new Set(packets.map(([host, port, arfcn, , malformed]) => [host, port, arfcn, malformed].join()));
  expect([...kinds]).toEqual(["127.0.0.1,4729,30,"]);
  expect(whole).toMatch(/System Information Type 3[^]*Location Updating Request[^]*Room 12\t.*MM Information/);
}

test("`run` feeds Wireshark", async () => {
  const tshark = await watch();
  expect((await webbts("run", ...FLAGS, "--seconds", "5")).status).toBe(0);
  await expectRegistration(tshark);
});

test("the page feeds Wireshark through the bridge", async () => {
  const tshark = await watch();
  const bridge = await serve(...FLAGS);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  onTestFinished(() => Promise.all([browser.close(), bridge.stop()]));
  await (await browser.newPage()).goto(bridge.url);
  await expectRegistration(tshark);
});
