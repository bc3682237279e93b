// The flags for GPRS, which `serve` and `run` share.

import { isIPv4 } from "node:net";
import type { Command } from "commander";
import { UserError } from "../errors";
import { PcuSocket } from "../pcu-socket";
import { type LabFlags, reject } from "./arguments";

export interface PcuFlags {
  readonly pcuSocket?: string;
  readonly ping?: string;
}

export function withPcuFlags(command: Command): Command {
  return command
    .option("--pcu-socket <path>", "listen here for osmo-pcu, which then runs the first cell's GPRS")
    .option("--ping <ip>", "the simulated phones attach to GPRS and keep pinging this address", (text) =>
      isIPv4(text) ? text : reject("an IPv4 address"),
    );
}

export async function openPcu({ pcuSocket, ping, bsc }: PcuFlags & LabFlags): Promise<PcuSocket | undefined> {
  if (ping && pcuSocket === undefined) throw new UserError("--ping needs --pcu-socket");
  if (pcuSocket === undefined) return undefined;
  if (!bsc) throw new UserError("--pcu-socket needs --bsc: the built-in network has no SGSN");
  const socket = await PcuSocket.open(pcuSocket);
  process.once("exit", () => socket.close());
  return socket;
}
