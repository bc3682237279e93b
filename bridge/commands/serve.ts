import { Command } from "commander";
import open from "open";
import { formatUnitId } from "../../gsm/ipa";
import { SITE_FOLDER } from "../assets";
import { startBridge } from "../server/server";
import { integer, type LabFlags, realNetwork, withLabFlags } from "./arguments";

const DEFAULT_PORT = 6969;

interface ServeFlags extends LabFlags {
  readonly port: number;
  readonly open: boolean;
}

async function serve(flags: ServeFlags): Promise<void> {
  const { abis: bsc, media } = realNetwork(flags);
  const settings = { unitId: formatUnitId(flags.unitId), cells: flags.cells, phones: flags.phones };
  const { url } = await startBridge({ port: flags.port, siteFolder: SITE_FOLDER, settings, bsc, media });
  console.log(`webbts is at ${url}`);
  console.log(
    `The cell runs while that page is open in Chrome, on ${bsc ? `the BSC at ${bsc.peer}` : "the built-in network"}. Ctrl-C stops the server.`,
  );
  if (flags.open) await open(url).catch(() => console.error("No browser could be started: open the address yourself."));
}

export const serveCommand = withLabFlags(new Command("serve"))
  .description("serve the page and bridge it to a BSC (the default)")
  .option("--port <number>", "the page's port on 127.0.0.1; 0 takes a free one", integer(0, 65535), DEFAULT_PORT)
  .option("--no-open", "do not open a browser")
  .action(serve);
