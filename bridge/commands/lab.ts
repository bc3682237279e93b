import { Command } from "commander";
import { OML_PORT } from "../../gsm/ipa";
import { defaultLabFile } from "../../web/config/lab-file";
import { writeLabFile } from "../../web/config/lab-json";
import { withOverrides } from "../../web/config/lab-options";
import { SITE_FOLDER } from "../assets";
import { interruption } from "../interruption";
import { nameAsWord, networkPlan } from "../osmocom/configuration";
import { OsmocomCore } from "../osmocom/core";
import { checkMachine, DAEMON_NAMES, DAEMONS } from "../osmocom/daemons";
import { LOOPBACK } from "../links/addresses";
import { startBridge } from "../server/server";
import { type LabFlags, openGsmtap, readConfig, realNetwork, withLabFileFlags } from "./lab-flags";
import { openPage, type PageFlags, withPageFlags } from "./page-flags";

async function lab(flags: LabFlags & PageFlags): Promise<void> {
  const file = withOverrides(readConfig(flags) ?? defaultLabFile(), flags);
  const plan = networkPlan(file);
  await checkMachine();
  const { abis: bsc, media } = realNetwork({ bsc: { host: LOOPBACK, port: OML_PORT } });
  const gsmtap = await openGsmtap(flags);
  const core = new OsmocomCore(plan, interruption());
  const bridge = await startBridge({
    port: flags.port,
    siteFolder: SITE_FOLDER,
    // The core has these cells and no others, whatever is set in the page.
    settings: { unitId: file.cell.unitId, cells: file.cell.count, carriers: file.cell.carriers },
    bsc,
    media,
    config: writeLabFile(file),
    gsmtap,
  });
  try {
    console.log(`Starting the Osmocom core in ${core.folder}`);
    if (nameAsWord(plan.name) !== plan.name)
      console.log(`osmo-msc takes one plain word as the network's name, so it is ${nameAsWord(plan.name)}.`);
    if (!(await core.start())) return;
    const consoles = DAEMON_NAMES.map((name) => `${name} ${DAEMONS[name].console}`);
    console.log(`Its consoles, for telnet ${LOOPBACK} PORT: ${consoles.join(", ")}.`);
    console.log(`webbts is at ${bridge.url}`);
    console.log("The cell runs while that page is open in Chrome. Ctrl-C stops the server and the core.");
    await openPage(flags, bridge.url);
    await core.untilEnded();
  } finally {
    await Promise.all([bridge.close(), core.stop()]);
  }
}

export const labCommand = withPageFlags(withLabFileFlags(new Command("lab")))
  .description("start the installed Osmocom core on loopback, and serve the page on it")
  .action(lab);
