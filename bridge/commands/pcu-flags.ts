// The flags for GPRS, which `serve` and `run` share.

import type { Command } from "commander";
import { UserError } from "../errors";
import { PcuSocket } from "../links/pcu-socket";
import { ipv4 } from "./arguments";
import type { LabFlags } from "./lab-flags";

export interface PcuFlags {
  readonly pcuSocket?: string;
  readonly ping?: string;
}

export function withPcuFlags(command: Command): Command {
  return command
    .option("--pcu-socket <path>", "listen here for osmo-pcu, which then runs the first cell's GPRS")
    .option("--ping <ip>", "the simulated phones attach to GPRS and keep pinging this address", ipv4);
}

export async function openPcu({ pcuSocket, ping, bsc }: PcuFlags & LabFlags): Promise<PcuSocket | undefined> {
  if (ping && pcuSocket === undefined) throw new UserError("--ping needs --pcu-socket");
  if (pcuSocket === undefined) return undefined;
  if (!bsc) throw new UserError("--pcu-socket needs --bsc: the built-in network has no SGSN");
  const socket = await PcuSocket.open(pcuSocket);
  process.once("exit", () => socket.close());
  return socket;
}
