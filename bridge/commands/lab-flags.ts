// The flags that describe a lab and its network, which the commands that run one share.

import { isIPv6 } from "node:net";
import type { Command } from "commander";
import { GSMTAP_PORT } from "../../gsm/capture/gsmtap";
import { MOST_CARRIERS } from "../../gsm/carriers";
import { OML_PORT, parseUnitId, type UnitId } from "../../gsm/ipa";
import type { LabFile } from "../../web/config/lab-file";
import { readLabFile } from "../../web/config/lab-json";
import type { Overrides } from "../../web/config/lab-options";
import { DEFAULT_PHONES, DEFAULT_UNIT_ID, MOST_CELLS, MOST_PHONES } from "../../web/settings";
import { UserError } from "../errors";
import { readConfigFile } from "../files/config-file";
import type { HostAndPort } from "../links/addresses";
import { GsmtapSender } from "../links/gsmtap-sender";
import { TcpLink } from "../links/tcp-link";
import { UdpNetwork } from "../links/udp-network";
import { address, integer, ipv4, reject } from "./arguments";

function gateways(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ipv4(text)];
}

function host(text: string): string {
  return isIPv6(text) || /^[\w.-]+$/.test(text)
    ? text
    : reject(`a host without a port; the port is always ${GSMTAP_PORT}`);
}

function unitId(text: string): UnitId {
  return (
    parseUnitId(text) ?? reject(`SITE/BTS, such as ${DEFAULT_UNIT_ID}, with a site up to 65534 and a BTS up to 255`)
  );
}

export interface LabFlags extends Overrides {
  readonly bsc?: HostAndPort;
  readonly gateway?: readonly string[];
  readonly config?: string;
  readonly gsmtap?: string;
  readonly trx?: HostAndPort;
}

function checkCarriers({ bsc, trx, hopping }: LabFlags, carriers: number): void {
  if (trx && carriers > 1)
    throw new UserError(
      `--trx drives one carrier, and ${carriers} are asked for. Several need the virtual air or a USB radio`,
    );
  if (hopping && bsc)
    throw new UserError("--hopping is for the built-in network. With --bsc, the BSC says which timeslots hop");
  if (hopping && carriers === 1) throw new UserError("--hopping needs --carriers 2 or more");
}

/** Also checks the flags against it. */
export function readConfig(flags: LabFlags): LabFile | undefined {
  const file = flags.config === undefined ? undefined : readConfigFile(flags.config, readLabFile);
  checkCarriers(flags, flags.carriers ?? file?.cell.carriers ?? 1);
  return file;
}

/** The ways to a real network, if the flags name one. */
export function realNetwork({ bsc, gateway = [] }: LabFlags): { abis?: TcpLink; media?: UdpNetwork } {
  if (!bsc && gateway.length > 0) throw new UserError("--gateway needs --bsc: the built-in network sends no UDP");
  const abis = bsc && new TcpLink(bsc);
  return { abis, media: abis && new UdpNetwork(abis, gateway) };
}

export async function openGsmtap({ gsmtap }: LabFlags): Promise<GsmtapSender | undefined> {
  return gsmtap === undefined ? undefined : GsmtapSender.open(gsmtap);
}

export function withLabFlags(command: Command): Command {
  command
    .option("--bsc <host[:port]>", "join this BSC; without it, the built-in network", address(OML_PORT))
    .option("--gateway <ip>", "a media gateway that is not on the BSC's host; may be repeated", gateways);
  return withLabFileFlags(command);
}

/** Those that name no network. */
export function withLabFileFlags(command: Command): Command {
  return command
    .option("--unit-id <site/bts>", `who the BTS is to the BSC (default: ${DEFAULT_UNIT_ID})`, unitId)
    .option(
      "--cells <count>",
      "cells, 6 km apart; the second has the next BTS number (default: 1)",
      integer(1, MOST_CELLS),
    )
    .option("--carriers <count>", "TRXs in each cell, in one IQ stream (default: 1)", integer(1, MOST_CARRIERS))
    .option("--hopping", "calls hop over those carriers; a BSC named by --bsc decides that itself")
    .option("--phones <count>", `simulated phones (default: ${DEFAULT_PHONES})`, integer(0, MOST_PHONES))
    .option("--config <file>", "read the lab's settings from this JSON file; flags override it")
    .option("--gsmtap <host>", "send the air's messages there as GSMTAP, deciphered, for Wireshark", host);
}
