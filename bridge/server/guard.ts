// Any web page can send requests to a port on this machine, so the bridge checks for itself who is asking.

import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { SUBPROTOCOL, TOKEN_PREFIX } from "../../worklets/interface/bridge";

export const LOOPBACK = "127.0.0.1";
const WRONG_TOKEN = "the token is missing or wrong";

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

/** Each check returns why a request is refused, or nothing. */
export class Guard {
  readonly token = randomBytes(24).toString("base64url");
  private readonly hosts: readonly string[];

  constructor(port: number) {
    this.hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  }

  /** A name that was made to resolve to this machine (DNS rebinding) still shows in Host. */
  checkRequest({ headers }: IncomingMessage): string | undefined {
    return this.hosts.includes(headers.host ?? "") ? undefined : `Host must be ${this.hosts.join(" or ")}`;
  }

  checkWebSocket(request: IncomingMessage): string | undefined {
    const { origin, "sec-websocket-protocol": protocols = "" } = request.headers;
    const refusal = this.checkRequest(request);
    if (refusal) return refusal;
    if (!this.hosts.some((host) => origin === `http://${host}`)) return "Origin must be the bridge's own page";
    const offered = protocols.split(",").map((protocol) => protocol.trim());
    const token = offered.find((protocol) => protocol.startsWith(TOKEN_PREFIX)) ?? "";
    return this.holdsToken(token, TOKEN_PREFIX) && offered.includes(SUBPROTOCOL) ? undefined : WRONG_TOKEN;
  }

  checkAuthorization({ headers }: IncomingMessage): string | undefined {
    return this.holdsToken(headers.authorization ?? "", "Bearer ") ? undefined : WRONG_TOKEN;
  }

  private holdsToken(text: string, prefix: string): boolean {
    return timingSafeEqual(digest(text), digest(prefix + this.token));
  }
}
