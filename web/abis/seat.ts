// A tab's seat in a classroom: its unit id, from the bridge.

import {
  type BridgeAccess,
  CLOSE_SOCKET_ENDED,
  openRoute,
  SEAT_ROUTE,
  type SeatGrant,
} from "../../worklets/interface/bridge";
import type { LabOptions } from "../lab";

/** All tabs share one core network, so each seat's phones have their own hundred of IMSIs and numbers. */
const SUBSCRIBERS_PER_SEAT = 100;

export interface TakenSeat extends SeatGrant {
  /** For the lab's options. A lab file's subscribers would be the same in every tab, so its phones do not get those. */
  readonly phones: Pick<LabOptions, "sims" | "subscriberOffset">;
  leave(): void;
}

/** `bridge` holds the tab's ticket, if it has had a seat before. `lost` is called if the seat ends later. */
export function takeSeat(bridge: BridgeAccess, lost: (error: Error) => void): Promise<TakenSeat> {
  const socket = openRoute(bridge, SEAT_ROUTE);
  return new Promise((resolve, reject) => {
    socket.onclose = ({ code, reason }) =>
      reject(
        new Error(
          code === CLOSE_SOCKET_ENDED
            ? `The classroom is full: ${reason}. Reload the page once another tab has been closed.`
            : "The bridge gave this tab no seat. Open the whole address that `webbts serve` printed.",
        ),
      );
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      const grant = JSON.parse(data) as SeatGrant;
      socket.onclose = () => lost(new Error("This tab has lost the bridge, and its seat with it."));
      const leave = (): void => {
        socket.onclose = null;
        socket.close();
      };
      resolve({ ...grant, phones: { sims: undefined, subscriberOffset: SUBSCRIBERS_PER_SEAT * grant.number }, leave });
    };
  });
}
