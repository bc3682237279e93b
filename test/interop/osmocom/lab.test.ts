import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { chromium } from "@playwright/test";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { BSC_CONSOLE, MSC_CONSOLE, vty } from "../../support/osmocom";
import { registered } from "../../support/page";
import { Background, lines, output, PAGE_URL, scratchFolder, WEBBTS } from "../../support/processes";

const file = scratchFolder(afterAll);
const HAS_SCTP = existsSync("/proc/net/sctp");
const KI = "00112233445566778899aabbccddeeff";
const OPC = "63bfa50ee6523365ff14c1f45f88737d";
const LAB = {
  cell: { band: "gsm900", arfcn: 30, bsic: 9, lac: 7, unitId: "12/3", count: 2, carriers: 2, hopping: true },
  timeslots: ["ccch", "sdcch8Cbch", "tchF", "tchF", "tchH", "tchH", "sdcch8", "tchF"],
  network: { name: "Room 12\u2028 exit", mcc: "999", mnc: "070", cipher: "A5/1", updateMinutes: 12 },
  subscribers: [
    { imsi: "999070000000001", number: "201", ki: KI, opc: OPC },
    { imsi: "999070000000002", number: "202", ki: KI, algorithm: "comp128v3" },
  ],
  phones: { count: 3 },
};

beforeAll(async () => {
  expect(process.env.WEBBTS_OWN_NETWORK, "start these tests with `npm run test:interop`").toBeDefined();
  await output("gcc", ["-shared", "-fPIC", "-o", file("sctp.so"), "test/peers/osmocom-core/sctp-over-unix.c", "-ldl"]);
  writeFileSync(file("lab.json"), JSON.stringify(LAB));
});

function startLab(env, ...flags) {
  const lab = new Background(process.execPath, [WEBBTS, "lab", "--no-open", "--port", "0", ...flags], {
    env: { ...process.env, ...(!HAS_SCTP && { LD_PRELOAD: file("sctp.so") }), ...env },
  });
  onTestFinished(() => lab.stop());
  return lab;
}

const folderOf = (lab) => /core in (.*)/.exec(lab.printed)[1];

function daemonsOf({ child: { pid } }) {
  const ids = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
  return Object.fromEntries(ids.map((id) => [readFileSync(`/proc/${id}/comm`, "utf8").trim(), Number(id)]));
}

async function expectEnd(lab, status, daemons = {}) {
  expect((await lab.ended)[0], lab.printed).toBe(status);
  expect(Object.values(daemons).filter((id) => existsSync(`/proc/${id}`))).toEqual([]);
  expect(existsSync(folderOf(lab))).toBe(false);
}

test("the page's phones register on a core made from the lab file, on loopback only, and Ctrl-C ends it all", async () => {
  const lab = startLab({}, "--config", file("lab.json"));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await lab.prints(PAGE_URL));
  await expect.poll(() => registered(page).count()).toBe(3);

  for (const [imsi, number] of [
    ["999070000000001", 201],
    ["999070000000002", 202],
    ["001010000000003", 1003],
  ])
    await expect.poll(() => vty(MSC_CONSOLE, `show subscriber imsi ${imsi}`)).toContain(`MSISDN: ${number}`);
  await browser.close();
  expect(await vty(MSC_CONSOLE, "show running-config")).toMatch(/code 070\s+short name Room-12-exit\s[^]*a5 1\s*\n/);
  const cells = await vty(BSC_CONSOLE, "show bts 0", "show bts 1", "show running-config");
  expect(cells).toMatch(/GSM900.* LAC 7, BSIC 9[^]*ARFCNs: 30 32[^]*12\/3\/0[^]*BSIC 8[^]*ARFCNs: 36 38[^]*12\/4\/0/);
  expect(cells).toMatch(/timeslot 6\s+phys_chan_config SDCCH8\s[^]*trx 1[^]*hopping maio 1\s+hopping arfcn add 30\s/);

  const listening = lines(await output("ss", ["-Hlntu"])).map((line) => line.split(/\s+/)[4]);
  expect(listening).toEqual(expect.arrayContaining(["127.0.0.1:3002", "127.0.0.1:2427", "127.0.0.1:2775"]));
  expect(listening.filter((address) => !address.startsWith("127.0.0.1:"))).toEqual([]);
  expect(statSync(folderOf(lab)).mode & 0o777).toBe(0o700);

  const second = startLab();
  expect((await second.ended)[0]).toBe(1);
  expect(second.printed).toMatch(/^error: another program is using .*TCP port 3002 \(osmo-bsc\)/);

  const daemons = daemonsOf(lab);
  expect(Object.keys(daemons)).toHaveLength(5);
  process.kill(-lab.child.pid, "SIGINT");
  await expectEnd(lab, 0, daemons);
  expect(lab.printed).not.toMatch(/error|[\da-f]{32}/);
});

test("a daemon that dies is named with its last log lines, keys hidden, and the others are ended", async () => {
  const lab = startLab({}, "--config", file("lab.json"));
  await lab.prints(/core in .*\n/);
  await expect.poll(() => vty(MSC_CONSOLE, `logp lglobal error the key is ${KI}`).catch(() => "")).toContain("logp");
  const daemons = daemonsOf(lab);
  process.kill(daemons["osmo-msc"], "SIGKILL");
  await expectEnd(lab, 1, daemons);
  expect(lab.printed).toMatch(/error: osmo-msc was ended by SIGKILL. Its last log lines:\n[^]*the key is \[hidden\]/);
  expect(lab.printed).not.toContain(KI);
});

test("missing packages are named", async () => {
  mkdirSync(file("bin"));
  for (const name of ["osmo-stp", "osmo-mgw", "osmo-msc"]) symlinkSync(`/usr/bin/${name}`, file(`bin/${name}`));
  const lab = startLab({ PATH: file("bin") });
  expect((await lab.ended)[0]).toBe(1);
  expect(lab.printed).toMatch(/^error: not installed: .*apt install osmo-hlr osmo-bsc\n$/);
});

test("a busy page port is named before any daemon starts", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => other.close());
  await once(other, "listening");
  const lab = startLab({}, "--port", String(other.address().port));
  expect((await lab.ended)[0]).toBe(1);
  expect(lab.printed).toMatch(/^error: cannot listen on port \d+: another program is using it/);
});

test("a kernel without SCTP is named", async () => {
  writeFileSync(
    file("no-sctp.c"),
    `#include <errno.h>
     #include <sys/syscall.h>
     #include <unistd.h>
     int socket(int family, int type, int protocol) {
       if (protocol != 132) return syscall(SYS_socket, family, type, protocol);
       errno = EPROTONOSUPPORT;
       return -1;
     }`,
  );
  await output("gcc", ["-shared", "-fPIC", "-o", file("no-sctp.so"), file("no-sctp.c")]);
  const lab = startLab({ LD_PRELOAD: file("no-sctp.so") });
  await expectEnd(lab, 1);
  expect(lab.printed).toMatch(/error: the kernel has no SCTP.*modprobe sctp\n$/);
});
