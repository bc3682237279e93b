import { PHONE_PORTS, type PhonePort } from "../../../gsm/trx-phone";
import { type BridgeAccess, openRoute, sendOrDrop, TRXD_PHONE_ROUTE } from "../../interface/bridge";

export type PhoneListener = (port: PhonePort, datagram: Uint8Array) => void;

/** The way to an outside phone stack. */
export interface OutsidePhoneLink {
  listen(listener: PhoneListener): void;
  send(port: PhonePort, datagram: Uint8Array): void;
}

/** About a second of a busy phone's bursts. */
const MAX_UNSENT_BYTES = 1 << 18;

/** Its ports on the bridge, reached from the worker. */
export class BridgePhoneLink implements OutsidePhoneLink {
  private socket?: WebSocket;

  constructor(private readonly access: BridgeAccess) {}

  listen(listener: PhoneListener): void {
    this.socket = openRoute(this.access, TRXD_PHONE_ROUTE);
    this.socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      const message = new Uint8Array(data);
      listener(PHONE_PORTS[message[0]], message.subarray(1));
    };
  }

  send(port: PhonePort, datagram: Uint8Array): void {
    sendOrDrop(this.socket, Uint8Array.of(PHONE_PORTS.indexOf(port), ...datagram), MAX_UNSENT_BYTES);
  }
}
