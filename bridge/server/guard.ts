// Any web page can send requests to a port on this machine, so the bridge checks for itself who is asking.

import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { SUBPROTOCOL, TICKET_PREFIX, TOKEN_PREFIX } from "../../worklets/interface/bridge";
import { LOOPBACK } from "../links/addresses";
import type { TlsIdentity } from "./tls";

const HTTPS_PORT = 443;
const WRONG_TOKEN = "the token is missing or wrong";

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

function protocolsOf({ headers }: IncomingMessage): string[] {
  return (headers["sec-websocket-protocol"] ?? "").split(",").map((protocol) => protocol.trim());
}

export function ticketOf(request: IncomingMessage): string | undefined {
  return protocolsOf(request)
    .find((protocol) => protocol.startsWith(TICKET_PREFIX))
    ?.slice(TICKET_PREFIX.length);
}

/** Each check returns why a request is refused, or nothing. */
export class Guard {
  private readonly hosts: readonly string[];

  constructor(
    private readonly port: number,
    readonly token: string,
    private readonly tls?: TlsIdentity,
  ) {
    this.hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  }

  /** A name that was made to resolve to this machine (DNS rebinding) still shows in Host. */
  checkRequest({ headers }: IncomingMessage): string | undefined {
    if (this.tls)
      return this.isCertified(headers.host ?? "") ? undefined : "Host must be a name in the bridge's certificate";
    return this.hosts.includes(headers.host ?? "") ? undefined : `Host must be ${this.hosts.join(" or ")}`;
  }

  checkWebSocket(request: IncomingMessage): string | undefined {
    const { origin, host = "" } = request.headers;
    const refusal = this.checkRequest(request);
    if (refusal) return refusal;
    const origins = this.tls ? [`https://${host}`] : this.hosts.map((own) => `http://${own}`);
    if (!origins.includes(origin ?? "")) return "Origin must be the bridge's own page";
    const offered = protocolsOf(request);
    const token = offered.find((protocol) => protocol.startsWith(TOKEN_PREFIX)) ?? "";
    return this.holdsToken(token, TOKEN_PREFIX) && offered.includes(SUBPROTOCOL) ? undefined : WRONG_TOKEN;
  }

  checkAuthorization({ headers }: IncomingMessage): string | undefined {
    return this.holdsToken(headers.authorization ?? "", "Bearer ") ? undefined : WRONG_TOKEN;
  }

  private isCertified(host: string): boolean {
    const { name, port } = /^(?<name>[\w.-]+|\[[\da-f:]+\])(?::(?<port>\d+))?$/i.exec(host)?.groups ?? {};
    return !!name && Number(port || HTTPS_PORT) === this.port && !!this.tls?.covers(name);
  }

  private holdsToken(text: string, prefix: string): boolean {
    return timingSafeEqual(digest(text), digest(prefix + this.token));
  }
}
