// What the page and the bridge agree on. One WebSocket stands for one TCP connection: binary
// messages are its bytes, one text message says that it is open, and the close reason says why it ended.

import type { Destination } from "./link";

export const SUBPROTOCOL = "webbts.v1";
/** The token travels as a second subprotocol, since a page cannot set headers and a URL gets logged. */
export const TOKEN_PREFIX = "token.";
export const OPEN_MESSAGE = "open";
export const CLOSE_TCP_ENDED = 4000;
/** Where the page finds the lab's settings. */
export const SETTINGS_PATH = "lab.json";

export function routeOf(destination: Destination): string {
  return destination.link === "oml" ? "/abis/oml" : `/abis/rsl/${destination.port}`;
}

export function destinationOf(route: string): Destination | undefined {
  if (route === "/abis/oml") return { link: "oml" };
  const port = /^\/abis\/rsl\/(\d{1,5})$/.exec(route)?.[1];
  return port ? { link: "rsl", port: Number(port) } : undefined;
}
