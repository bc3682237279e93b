// Parsers for the commands' arguments, and the flags that `serve` and `run` share.

import { isIPv6 } from "node:net";
import { type Command, InvalidArgumentError, Option } from "commander";
import { formatUnitId, OML_PORT, parseUnitId, type UnitId } from "../../gsm/ipa";
import { DEFAULT_PHONES, DEFAULT_UNIT_ID, MOST_PHONES } from "../../web/settings";
import type { BscAddress } from "../tcp-link";

export function reject(expectation: string): never {
  throw new InvalidArgumentError(`It must be ${expectation}.`);
}

export function integer(lowest: number, highest: number): (text: string) => number {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest
      ? Number(text)
      : reject(`a whole number from ${lowest} to ${highest}`);
}

function bscAddress(text: string): BscAddress {
  if (isIPv6(text)) return { host: text, port: OML_PORT };
  const { name, bracketed, port } =
    /^(?:(?<name>[\w.-]+)|\[(?<bracketed>[\da-f:.]+)\])(?::(?<port>\d+))?$/i.exec(text)?.groups ?? {};
  const address = { host: name || bracketed, port: Number(port || OML_PORT) };
  return address.host && address.port >= 1 && address.port <= 65535
    ? address
    : reject("HOST or HOST:PORT, such as 127.0.0.1:3002");
}

function unitId(text: string): UnitId {
  return (
    parseUnitId(text) ?? reject(`SITE/BTS, such as ${DEFAULT_UNIT_ID}, with a site up to 65534 and a BTS up to 255`)
  );
}

export interface LabFlags {
  readonly bsc?: BscAddress;
  readonly unitId: UnitId;
  readonly phones: number;
}

export function withLabFlags(command: Command): Command {
  const defaultUnitId = unitId(DEFAULT_UNIT_ID);
  return command
    .option("--bsc <host[:port]>", "join this BSC; without it, the built-in network", bscAddress)
    .addOption(
      new Option("--unit-id <site/bts>", "who the BTS is to the BSC")
        .argParser(unitId)
        .default(defaultUnitId, formatUnitId(defaultUnitId)),
    )
    .option("--phones <count>", "simulated phones", integer(0, MOST_PHONES), DEFAULT_PHONES);
}
