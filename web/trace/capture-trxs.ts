// Works out which TRX the messages of a capture belong to, from what its A-bis says.

import { DecodeError } from "../../gsm/codec/codec";
import { CONTROL_STREAM, IpaControl, type IpaFrame, OML_STREAM, trxInUnitId } from "../../gsm/ipa";
import { Oml } from "../../gsm/oml/oml";

const MOST_REMEMBERED = 1024;

export class CaptureTrxs {
  private readonly known = new Map<string, number | undefined>();

  /** `connection` names the BTS's end of it. The first TRX gets no number, as in a lab's own trace. */
  ofFrame(cell: number, connection: string, { stream, payload }: IpaFrame): number | undefined {
    const message =
      stream === CONTROL_STREAM ? IpaControl.decode(payload) : stream === OML_STREAM && Oml.decode(payload);
    if (message && !(message instanceof DecodeError)) {
      if (message.type === "identityResponse")
        this.learn(connection, trxInUnitId(message.identities.find(({ tag }) => tag === "unitId")?.value ?? ""));
      if (message.type === "setRadioCarrierAttributes")
        for (const arfcn of message.arfcns ?? []) this.learn(`${cell} ${arfcn}`, message.object.trx);
    }
    return this.known.get(connection);
  }

  ofCarrier(cell: number, arfcn: number): number | undefined {
    return this.known.get(`${cell} ${arfcn}`);
  }

  private learn(key: string, trx: number): void {
    if (this.known.has(key) || this.known.size < MOST_REMEMBERED) this.known.set(key, trx || undefined);
  }
}
