import { type BridgeAccess, GSMTAP_ROUTE, openRoute } from "../../worklets/interface/bridge";
import { gsmtapOf } from "./capture-encoder";
import type { Trace } from "./trace";

const MAX_UNSENT_BYTES = 1 << 16;

/** Sends the air's blocks to the bridge, which passes them on for Wireshark. */
export function feedGsmtap(trace: Trace, bridge: BridgeAccess): void {
  const socket = openRoute(bridge, GSMTAP_ROUTE);
  let unsubscribe: (() => void) | undefined;
  socket.onopen = () => {
    unsubscribe = trace.subscribe((event) => {
      if (event.kind === "air" && socket.bufferedAmount < MAX_UNSENT_BYTES) socket.send(gsmtapOf(event).slice());
    });
  };
  socket.onclose = () => {
    unsubscribe?.();
    trace.reporter("GSMTAP").note("warning", "The bridge takes no more GSMTAP. Open the address that it last printed.");
  };
}
