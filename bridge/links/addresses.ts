export const LOOPBACK = "127.0.0.1";

export interface HostAndPort {
  readonly host: string;
  readonly port: number;
}

/** As a URL has it. */
export function bracketed(host: string): string {
  return host.includes(":") ? `[${host}]` : host;
}

export function formatAddress({ host, port }: HostAndPort): string {
  return `${bracketed(host)}:${port}`;
}

/** Where a socket that sends to `ip` is bound, so that it faces the network only if its peer does. */
export function ownAddressFor(ip: string): string | undefined {
  if (ip === "::1") return ip;
  return ip.startsWith("127.") ? LOOPBACK : undefined;
}

export function whyNotBound(error: unknown, rival = "another program"): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "EADDRINUSE" ? `${rival} is using it` : message;
}
