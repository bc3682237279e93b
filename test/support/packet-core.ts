import { readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { startCore, vty } from "./osmocom";
import { Background, scratchFolder } from "./processes";

const FOLDER = "test/peers/osmocom-core";
export const SGSN_CONSOLE = 4245;
const GGSN_CONSOLE = 4260;
/** The GGSN's end of its tunnel, on which the kernel answers pings. */
export const GGSN_ADDRESS = "192.0.2.1";

/** Starts Debian's core with its SGSN and GGSN, until the test ends. The PCU is started apart. */
export async function startPacketCore(bscConfig) {
  const file = scratchFolder(onTestFinished);
  const start = (daemon, moreConfig = "") => {
    writeFileSync(file(`${daemon}.cfg`), readFileSync(`${FOLDER}/${daemon}.cfg`, "utf8") + moreConfig);
    const process = new Background(daemon, ["-c", `${daemon}.cfg`], { cwd: file() });
    onTestFinished(({ task }) => {
      if (task.result?.state === "fail") console.error(`${daemon}:\n${process.printed.slice(-6000)}`);
      return process.stop();
    });
    return process;
  };
  const core = await startCore(file, bscConfig);
  onTestFinished(() => core.stop());
  for (const daemon of ["osmo-ggsn", "osmo-sgsn"]) start(daemon);
  await expect.poll(() => vty(GGSN_CONSOLE, "show ggsn").catch(() => "")).toMatch(/ggsn0/i);
  await expect.poll(() => vty(SGSN_CONSOLE, "show sgsn").catch(() => "")).toMatch(/Remote authorization: connected/);
  return { file, socket: file("pcu.sock"), startPcu: (moreConfig) => start("osmo-pcu", moreConfig) };
}
