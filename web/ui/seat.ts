import type { BridgeAccess } from "../../worklets/interface/bridge";
import { type TakenSeat, takeSeat } from "../abis/seat";

const TICKET_KEY = "webbts.seat";

/** Session storage belongs to one tab, and outlasts a reload. */
export async function takeTabsSeat(bridge: BridgeAccess, lost: (error: Error) => void): Promise<TakenSeat> {
  const seat = await takeSeat({ ...bridge, ticket: sessionStorage.getItem(TICKET_KEY) ?? undefined }, lost);
  sessionStorage.setItem(TICKET_KEY, seat.ticket);
  return seat;
}
