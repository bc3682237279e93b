// Joins the page's WebSockets to TCP connections. The page never names a host, and RSL may go
// only to a port that the BSC itself has named on an OML connection that is still open.

import type { WebSocket } from "ws";
import { DecodeError } from "../../gsm/codec/codec";
import {
  CONTROL_STREAM,
  encodeIpaFrame,
  formatUnitId,
  IpaControl,
  IpaDeframer,
  type IpaFrame,
  OML_STREAM,
  parseUnitId,
  RSL_PORT,
  type UnitId,
} from "../../gsm/ipa";
import { Oml } from "../../gsm/oml/oml";
import { CLOSE_SOCKET_ENDED, OML_ROUTE, OPEN_MESSAGE, RSL_ROUTE } from "../../worklets/interface/bridge";
import { type AbisLink, type Destination, MAX_UNSENT_BYTES } from "../../web/abis/link";

const CLOSE_UNSUPPORTED_DATA = 1003;
const CLOSE_POLICY_VIOLATION = 1008;

function namedRslPort({ stream, payload }: IpaFrame): number | undefined {
  const message = stream === OML_STREAM ? Oml.decode(payload) : undefined;
  return message && !(message instanceof DecodeError) && message.type === "rslConnect"
    ? (message.port ?? RSL_PORT)
    : undefined;
}

/** A BSC drops a BTS when another comes with its unit id, so no tab may name one that is not its own. */
function claimsAnother({ stream, payload }: IpaFrame, own: readonly UnitId[]): boolean {
  if (stream !== CONTROL_STREAM || payload[0] !== IpaControl.messages.identityResponse.code) return false;
  const message = IpaControl.decode(payload);
  if (message instanceof DecodeError || message.type !== "identityResponse") return true;
  const claimed = message.identities.filter(({ tag }) => tag === "unitId").map(({ value }) => parseUnitId(value));
  return claimed.length === 0 || claimed.some((id) => !id || !own.map(formatUnitId).includes(formatUnitId(id)));
}

export class AbisRelay {
  private readonly rslPorts = new Map<WebSocket, number>();

  constructor(private readonly bsc: AbisLink) {}

  /** Nothing if the route is not one of A-bis's, or not allowed. */
  destinationOf(route: string): Destination | undefined {
    if (route === OML_ROUTE) return { link: "oml" };
    const port = [...this.rslPorts.values()].find((named) => route === `${RSL_ROUTE}${named}`);
    return port ? { link: "rsl", port } : undefined;
  }

  /** With `unitIds`, the page can be no other BTS than one of those. */
  join(socket: WebSocket, destination: Destination, unitIds?: readonly UnitId[]): void {
    const pageFrames = new IpaDeframer();
    const omlFrames = destination.link === "oml" ? new IpaDeframer() : undefined;
    const tcp = this.bsc.connect(destination, {
      opened: () => socket.send(OPEN_MESSAGE),
      received: (bytes) => {
        for (const port of omlFrames?.push(bytes).map(namedRslPort) ?? []) if (port) this.rslPorts.set(socket, port);
        socket.send(bytes);
        if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
      },
      closed: (failure) => socket.close(CLOSE_SOCKET_ENDED, failure),
    });
    const end = (): void => {
      this.rslPorts.delete(socket);
      tcp.close();
    };
    socket.on("message", (bytes: Buffer, isBinary) => {
      if (!isBinary) return socket.close(CLOSE_UNSUPPORTED_DATA, "only binary messages are relayed");
      if (!unitIds) return tcp.send(bytes);
      for (const frame of pageFrames.push(bytes)) {
        if (claimsAnother(frame, unitIds))
          return socket.close(CLOSE_POLICY_VIOLATION, "that unit id is not this seat's");
        tcp.send(encodeIpaFrame(frame));
      }
    });
    // The kernel would go on answering the BSC's keep-alives for a page that has gone.
    socket.on("close", end).on("error", end);
  }
}
