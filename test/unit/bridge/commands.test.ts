import { readFileSync, statSync, writeFileSync } from "node:fs";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { Background, lines, scratchFolder, WEBBTS, webbts } from "../../support/processes";
import { closedPort, listen, rejectUnitId } from "../../support/tcp";

const file = scratchFolder(afterAll);
writeFileSync(file("empty.cf32"), "");
writeFileSync(file("silence.cf32"), new Uint8Array(8 * 100_000));

function runAgainst(port) {
  const run = new Background(process.execPath, [WEBBTS, "run", "--bsc", `127.0.0.1:${port}`, "--unit-id", "12/3"]);
  onTestFinished(() => run.stop());
  return run;
}

test("`run` registers its phones, and the same seed writes the same files", async () => {
  const runs = await Promise.all(
    ["a", "b"].map((name) =>
      webbts(
        "run",
        "--fast",
        "--seconds",
        "6",
        "--phones",
        "3",
        "--record",
        file(`${name}.cf32`),
        "--pcap",
        file(`${name}.pcap`),
      ),
    ),
  );
  expect(runs[0]).toMatchObject({ status: 0, stderr: "" });
  expect(runs[0].stdout.match(/: Registered$/gm)).toHaveLength(3);
  expect(statSync(file("a.cf32")).size).toBe(8 * 6_500_000);
  for (const kind of ["cf32", "pcap"])
    expect(readFileSync(file(`a.${kind}`)).equals(readFileSync(file(`b.${kind}`)))).toBe(true);
});

test("`decode` and `demod` read what `run` recorded", async () => {
  await webbts("run", "--fast", "--seconds", "2", "--record", file("own.cf32"));
  const blocks = lines((await webbts("decode", file("own.cf32"))).stdout);
  expect(blocks.slice(0, 5).map((line) => line.slice(0, -40))).toEqual([
    "53 0 1 59061a",
    "57 0 2 150621",
    "63 0 2 150621",
    "67 0 2 150621",
    "104 0 1 49061b",
  ]);

  await webbts(
    "demod",
    "--in",
    file("own.cf32"),
    "--out",
    file("own.jsonl"),
    "--slots",
    "nb,off,off,off,off,off,off,off",
    "--fn0",
    "1000",
  );
  const slots = lines(readFileSync(file("own.jsonl"), "utf8")).map((line) => JSON.parse(line));
  expect(slots[0]).toEqual({ fn: 1000, tn: 0, rssi: -255, detected: false });
  expect(slots[53]).toMatchObject({
    fn: 1053,
    rssi: -3,
    detected: true,
    toa: expect.closeTo(0, 1),
    soft: expect.stringMatching(/^000000(00|fe){145}$/),
  });
});

test.each([
  [["run", "--phones", "33"], "from 0 to 32"],
  [["run", "--seconds", "-1"], "above 0"],
  [["run", "--unit-id", "6969"], "SITE/BTS"],
  [["run", "--bsc", "127.0.0.1:99999"], "HOST:PORT"],
  [["run", "--bsc", "127.0.0.1", "--fast"], "real time"],
  [["run", "--fast", "--record", file("x")], "needs --seconds"],
  [["run", "--gateway", "127.0.0.2"], "--gateway needs --bsc"],
  [["run", "--pcap", file("no/such/folder")], "no such file or directory"],
  [["run", "--trx", "127.0.0.1"], "with --licensed-arfcn"],
  [["--no-open", "--trx", "127.0.0.1", "--licensed-arfcn", "300"], "ARFCN 300 is in none of"],
  [["run", "--trx", "127.0.0.1", "--licensed-arfcn", "871", "--pcs"], "from 512 to 810"],
  [["run", "--trx", "127.0.0.1:65500"], "HOST:PORT"],
  [["run", "--trx", "127.0.0.1", "--seed", "1"], "cannot be used with option '--seed"],
  [["run", "--licensed-arfcn", "20"], "need --trx"],
  [["decode", file("missing.cf32")], "no such file or directory"],
  [["decode", file()], "not a regular file"],
  [["decode", file("empty.cf32")], "holds no samples"],
  [["decode", file("silence.cf32")], "found no GSM cell"],
  [["decode", file("silence.cf32"), "--rate", "2"], "from 500000 to 4000000"],
  [["demod", "--in", file("silence.cf32"), "--out", file("out"), "--slots", "nb,ab"], "eight of them"],
])("%j fails with one line that says: %s", async (args, cause) => {
  const { status, stderr } = await webbts(...args);
  expect([status, lines(stderr)]).toEqual([1, [expect.stringContaining(cause)]]);
});

test("a mistake in the flags costs no file", async () => {
  writeFileSync(file("precious"), "12345678");
  expect((await webbts("demod", "--in", file("precious"), "--out", file("precious"))).stderr).toMatch("the same file");
  expect((await webbts("demod", "--in", file("missing"), "--out", file("precious"))).status).toBe(1);
  expect((await webbts("run", "--record", file("precious"), "--pcap", file("no/such/folder"))).status).toBe(1);
  expect(readFileSync(file("precious"), "utf8")).toBe("12345678");
});

test("a busy port is named", async () => {
  const other = await listen();
  onTestFinished(() => other.close());
  expect((await webbts("--no-open", "--port", String(other.port))).stderr).toMatch(
    `port ${other.port}: another program is using it`,
  );
});

test("an unreachable BSC is named with the fix, and is tried again until it is there", async () => {
  const port = await closedPort();
  const run = runAgainst(port);
  expect(await run.prints(/BTS: .*\n/)).toMatch(
    new RegExp(`127.0.0.1:${port} is unreachable: the connection was refused. Start osmo-bsc.*keeps retrying`),
  );
  const bsc = await listen(undefined, port);
  onTestFinished(() => bsc.close());
  await vi.waitFor(() => expect(bsc.sockets).toHaveLength(1), { timeout: 30_000 });
});

test("a rejected unit id is named with the fix, is tried again, and makes the run fail", async () => {
  const bsc = await listen(rejectUnitId);
  onTestFinished(() => bsc.close());
  const run = runAgainst(bsc.port);
  expect(await run.prints(/BTS: .*\n/)).toMatch(/rejected unit id 12\/3. Add `ipa unit-id 12 3`/);
  await vi.waitFor(() => expect(bsc.sockets.length).toBeGreaterThan(1), { timeout: 30_000 });
  await run.stop();
  expect(run.child.exitCode).toBe(1);
});
