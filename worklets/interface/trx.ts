// An external osmo-trx as the main thread and the bridge see it.

import type { Carrier } from "../../gsm/bands";
import { TRX_PORTS, type TrxPort } from "../../gsm/trx";
import type { RadioProblem } from "./radio-fault";

export interface TrxChoice {
  readonly kind: "trx";
  /** Its address, as messages name it. */
  readonly peer: string;
  /** The one carrier that the user has confirmed. */
  readonly licensed: Carrier;
  /** Below the radio's full power, on top of what the BSC asks for. */
  readonly attenuationDb: number;
}

export interface TrxStatus {
  /** Until Stop. */
  readonly started: boolean;
  /** From POWERON until osmo-trx has answered POWEROFF. */
  readonly transmitting?: { readonly hz: number; readonly attenuationDb: number };
  readonly problems: readonly RadioProblem[];
  /** Uplink timeslots that came, and that did not. */
  readonly slots: { readonly received: number; readonly lost: number };
}

export interface TrxControl {
  status(): TrxStatus;
  stop(): void;
  /** After `stop`. */
  resume(): void;
}

export interface TrxHandlers {
  /** The bytes are valid only during the call. */
  received(port: TrxPort, datagram: Uint8Array): void;
  /** For good. */
  closed(problem: RadioProblem): void;
}

export type TrxDatagram = readonly [port: TrxPort, bytes: Uint8Array];

/** The way to osmo-trx's three ports. */
export interface TrxLink {
  listen(handlers: TrxHandlers): void;
  send(datagrams: readonly TrxDatagram[]): void;
}

/** Its length must fit one octet. */
export const LONGEST_TRX_DATAGRAM = 255;

/** There are 1733 datagrams a second each way, so a WebSocket message holds several: each a port, a length and bytes. */
export function packDatagrams(datagrams: readonly TrxDatagram[]): Uint8Array<ArrayBuffer> {
  const message = new Uint8Array(datagrams.reduce((sum, [, bytes]) => sum + 2 + bytes.length, 0));
  let at = 0;
  for (const [port, bytes] of datagrams) {
    message.set([TRX_PORTS.indexOf(port), bytes.length], at);
    message.set(bytes, at + 2);
    at += 2 + bytes.length;
  }
  return message;
}

/** Nothing if the message is malformed. */
export function unpackDatagrams(message: Uint8Array): TrxDatagram[] | undefined {
  const datagrams: TrxDatagram[] = [];
  for (let at = 0; at < message.length;) {
    const port = TRX_PORTS.at(message[at]);
    const end = at + 2 + message[at + 1];
    if (!port || !(end <= message.length)) return undefined;
    datagrams.push([port, message.subarray(at + 2, end)]);
    at = end;
  }
  return datagrams;
}
