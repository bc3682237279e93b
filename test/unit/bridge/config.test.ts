import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { scratchFolder, serve, webbts } from "../../support/processes";

const KI = "00112233445566778899aabbccddeeff";
const LAB = {
  cell: { arfcn: 30 },
  subscribers: [{ imsi: "999700000000001", number: "7", ki: KI }],
  phones: { count: 4 },
};

function fileWith(name, content) {
  const path = scratchFolder(onTestFinished)(name);
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  return path;
}

test("check prints a lab file or a list normalised, or the file and field at fault", async () => {
  const bad = fileWith("lab.json", { cell: { bsic: 64 } });
  const [lab, list, refused] = await Promise.all([
    webbts("check", fileWith("lab", LAB)),
    webbts("check", fileWith("sims.txt", `KI;IMSI\n${KI};999700000000001`)),
    webbts("check", bad),
  ]);
  expect(JSON.parse(lab.stdout)).toMatchObject({ ...LAB, version: 1, cell: { band: "gsm900", bsic: 63 } });
  expect(list.stdout).toBe(`imsi,number,algorithm,ki,opc\r\n999700000000001,1001,comp128v1,${KI},\r\n`);
  expect(refused).toEqual({
    status: 1,
    stdout: "",
    stderr: `error: ${bad}: cell.bsic must be a whole number from 0 to 63\n`,
  });
});

test("run follows the file, a flag overrides it, and no output may replace it", async () => {
  const path = fileWith("lab.json", LAB);
  const [ran, clash] = await Promise.all([
    webbts("run", "--config", path, "--phones", "1", "--fast", "--seconds", "5"),
    webbts("run", "--config", path, "--pcap", path, "--fast", "--seconds", "1"),
  ]);
  expect(ran.stdout.match(/^Phone .*/gm)).toEqual(["Phone 1, IMSI 999700000000001: Registered"]);
  expect(ran.stdout + ran.stderr).not.toContain(KI);
  expect(clash.stderr).toContain("--config and --pcap name the same file");
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(LAB);
});

test("the bridge gives the keys only for its token, and takes no GSMTAP without --gsmtap", async () => {
  const server = await serve("--config", fileWith("lab.json", LAB));
  onTestFinished(() => server.stop());
  const { origin, host, hash } = new URL(server.url);
  const token = hash.slice("#token=".length);
  const config = (authorization?) => fetch(`${origin}/config.json`, { headers: authorization && { authorization } });
  expect(await (await fetch(`${origin}/lab.json`)).json()).toEqual({ hasConfig: true });
  expect([(await config()).status, (await config("Bearer guess")).status]).toEqual([403, 403]);
  expect(await (await config(`Bearer ${token}`)).json()).toMatchObject(LAB);

  const socket = new WebSocket(`ws://${host}/gsmtap`, ["webbts.v1", `token.${token}`], { origin });
  expect((await once(socket, "unexpected-response"))[1].statusCode).toBe(403);
});
