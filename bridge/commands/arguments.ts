// Parsers for the commands' arguments, and the flags that `serve` and `run` share.

import { isIPv4, isIPv6 } from "node:net";
import { type Command, InvalidArgumentError } from "commander";
import { GSMTAP_PORT } from "../../gsm/capture/gsmtap";
import { MOST_CARRIERS } from "../../gsm/carriers";
import { OML_PORT, parseUnitId, type UnitId } from "../../gsm/ipa";
import type { LabFile } from "../../web/config/lab-file";
import { readLabFile } from "../../web/config/lab-json";
import type { Overrides } from "../../web/config/lab-options";
import { DEFAULT_PHONES, DEFAULT_UNIT_ID, MOST_CELLS, MOST_PHONES } from "../../web/settings";
import { UserError } from "../errors";
import { readConfigFile } from "../files/config-file";
import { type BscAddress, TcpLink } from "../tcp-link";
import { UdpNetwork } from "../udp-network";
import type { TrxAddress } from "../udp-trx-link";

export function reject(expectation: string): never {
  throw new InvalidArgumentError(`It must be ${expectation}.`);
}

export function integer(lowest: number, highest: number): (text: string) => number {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest
      ? Number(text)
      : reject(`a whole number from ${lowest} to ${highest}`);
}

export function address(defaultPort: number, highestPort = 65535): (text: string) => { host: string; port: number } {
  return (text) => {
    if (isIPv6(text)) return { host: text, port: defaultPort };
    const { name, bracketed, port } =
      /^(?:(?<name>[\w.-]+)|\[(?<bracketed>[\da-f:.]+)\])(?::(?<port>\d+))?$/i.exec(text)?.groups ?? {};
    const parsed = { host: name || bracketed, port: Number(port || defaultPort) };
    return parsed.host && parsed.port >= 1 && parsed.port <= highestPort
      ? parsed
      : reject(`HOST or HOST:PORT, such as 127.0.0.1:${defaultPort}`);
  };
}

function gateways(text: string, earlier: readonly string[] = []): string[] {
  return isIPv4(text) ? [...earlier, text] : reject("an IPv4 address");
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
  readonly bsc?: BscAddress;
  readonly gateway?: readonly string[];
  readonly config?: string;
  readonly gsmtap?: string;
  readonly trx?: TrxAddress;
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
  const abis = bsc && new TcpLink(bsc);
  return { abis, media: abis && new UdpNetwork(abis, gateway) };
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
