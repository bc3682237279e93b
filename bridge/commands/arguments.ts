// Parsers for the commands' arguments.

import { isIPv4, isIPv6 } from "node:net";
import { InvalidArgumentError } from "commander";
import type { HostAndPort } from "../links/addresses";

export function reject(expectation: string): never {
  throw new InvalidArgumentError(`It must be ${expectation}.`);
}

export function integer(lowest: number, highest: number): (text: string) => number {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest
      ? Number(text)
      : reject(`a whole number from ${lowest} to ${highest}`);
}

export function address(defaultPort: number, highestPort = 65535): (text: string) => HostAndPort {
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

export function ipv4(text: string): string {
  return isIPv4(text) ? text : reject("an IPv4 address");
}
