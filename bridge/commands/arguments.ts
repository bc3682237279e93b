// Parsers for the commands' arguments, and the flags that `serve` and `run` share.

import { isIPv4, isIPv6 } from "node:net";
import { type Command, InvalidArgumentError, Option } from "commander";
import { formatUnitId, OML_PORT, parseUnitId, type UnitId } from "../../gsm/ipa";
import { DEFAULT_PHONES, DEFAULT_UNIT_ID, MOST_CELLS, MOST_PHONES } from "../../web/settings";
import { type BscAddress, TcpLink } from "../tcp-link";
import { UdpNetwork } from "../udp-network";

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

function unitId(text: string): UnitId {
  return (
    parseUnitId(text) ?? reject(`SITE/BTS, such as ${DEFAULT_UNIT_ID}, with a site up to 65534 and a BTS up to 255`)
  );
}

export interface LabFlags {
  readonly bsc?: BscAddress;
  readonly gateway?: readonly string[];
  readonly unitId: UnitId;
  readonly cells: number;
  readonly phones: number;
}

/** The ways to a real network, if the flags name one. */
export function realNetwork({ bsc, gateway = [] }: LabFlags): { abis?: TcpLink; media?: UdpNetwork } {
  const abis = bsc && new TcpLink(bsc);
  return { abis, media: abis && new UdpNetwork(abis, gateway) };
}

export function withLabFlags(command: Command): Command {
  const defaultUnitId = unitId(DEFAULT_UNIT_ID);
  return command
    .option("--bsc <host[:port]>", "join this BSC; without it, the built-in network", address(OML_PORT))
    .option("--gateway <ip>", "a media gateway that is not on the BSC's host; may be repeated", gateways)
    .addOption(
      new Option("--unit-id <site/bts>", "who the BTS is to the BSC")
        .argParser(unitId)
        .default(defaultUnitId, formatUnitId(defaultUnitId)),
    )
    .option("--cells <count>", "cells, 6 km apart; the second has the next BTS number", integer(1, MOST_CELLS), 1)
    .option("--phones <count>", "simulated phones", integer(0, MOST_PHONES), DEFAULT_PHONES);
}
