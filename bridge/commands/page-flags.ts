// The flags of the commands that serve the page.

import type { Command } from "commander";
import open from "open";
import { integer } from "./arguments";

const DEFAULT_PORT = 6969;

export interface PageFlags {
  readonly port: number;
  readonly open: boolean;
}

export async function openPage(flags: PageFlags, url: string): Promise<void> {
  if (flags.open) await open(url).catch(() => console.error("No browser could be started: open the address yourself."));
}

export function withPageFlags(command: Command): Command {
  return command
    .option("--port <number>", "the page's port; 0 takes a free one", integer(0, 65535), DEFAULT_PORT)
    .option("--no-open", "do not open a browser");
}
