// Osmocom's daemons, and what this machine must have for them to start.

import { createSocket } from "node:dgram";
import { once } from "node:events";
import { accessSync, constants } from "node:fs";
import { createServer } from "node:net";
import { delimiter, resolve } from "node:path";
import { UserError } from "../errors";
import { LOOPBACK } from "../links/addresses";

export const MGCP_PORTS = { gateway: 2427, bsc: 2727, msc: 2728 };
export const SMPP_PORT = 2775;

/** In the order in which they start. Each is in the Debian package of its name. */
export const DAEMONS = {
  "osmo-stp": { console: 4239, tcp: [], udp: [] },
  "osmo-hlr": { console: 4258, tcp: [4222, 4259], udp: [] },
  "osmo-mgw": { console: 4243, tcp: [4267], udp: [MGCP_PORTS.gateway] },
  "osmo-msc": { console: 4254, tcp: [4255, SMPP_PORT], udp: [MGCP_PORTS.msc] },
  "osmo-bsc": { console: 4242, tcp: [3002, 3003, 4249], udp: [MGCP_PORTS.bsc] },
} as const;

export type DaemonName = keyof typeof DAEMONS;
export const DAEMON_NAMES = Object.keys(DAEMONS) as DaemonName[];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}

async function isBusy(protocol: "tcp" | "udp", port: number): Promise<boolean> {
  const probe = protocol === "tcp" ? createServer().listen(port, LOOPBACK) : createSocket("udp4").bind(port, LOOPBACK);
  try {
    await once(probe, "listening");
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EADDRINUSE";
  } finally {
    await new Promise((closed) => probe.close(closed));
  }
}

export async function checkMachine(): Promise<void> {
  const missing = DAEMON_NAMES.filter((name) => !findProgram(name));
  if (missing.length > 0)
    throw new UserError(
      `not installed: ${missing.join(", ")}. On Debian or Ubuntu: sudo apt install ${missing.join(" ")}`,
    );

  const busy: string[] = [];
  const blocked = new Set<DaemonName>();
  for (const name of DAEMON_NAMES) {
    const { console, tcp, udp } = DAEMONS[name];
    const ports = [
      ...[console, ...tcp].map((port) => ["tcp", port] as const),
      ...udp.map((port) => ["udp", port] as const),
    ];
    for (const [protocol, port] of ports) {
      if (!(await isBusy(protocol, port))) continue;
      busy.push(`${protocol.toUpperCase()} port ${port} (${name})`);
      blocked.add(name);
    }
  }
  if (busy.length > 0)
    throw new UserError(
      `another program is using ${busy.join(", ")}. End any other webbts lab, or the system's own daemons: sudo systemctl stop ${[...blocked].join(" ")}`,
    );
}
