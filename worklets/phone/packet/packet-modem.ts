// A phone's layer 1 on packet channels.

import { type Carrier, findCarrier } from "../../../gsm/bands";
import { rxLevel, rxQuality } from "../../../gsm/levels";
import { range } from "../../../gsm/numbers";
import { frameUse, PDCH } from "../../../gsm/tdma/multiframe";
import { TIMESLOTS } from "../../../gsm/tdma/time";
import { CODED_BITS } from "../../channel/control-block";
import { RadioBlockReceiver, RadioBlockSender } from "../../packet/radio-block";
import { SLOT_START } from "../../phy/sampling";
import type { PhoneContext } from "../context";
import type { KnownCell } from "../known-cells";
import { MediumAccess } from "./medium-access";

/** Counts radio blocks, for any frame of theirs: 13 frames hold three (TS 45.002 §6.3.2.1). */
function blockAt(frame: number): number {
  return 3 * Math.floor(frame / 13) + ((frame % 13) >> 2);
}

export class PacketModem {
  readonly mac: MediumAccess;
  private readonly receivers: readonly RadioBlockReceiver[];
  private readonly senders: readonly RadioBlockSender[];
  private carrier?: Carrier;

  constructor(private readonly phone: PhoneContext) {
    const { phy, emit } = phone;
    this.mac = new MediumAccess((news) => emit({ type: "packets", news }));
    this.receivers = range(TIMESLOTS).map(() => new RadioBlockReceiver(phy));
    this.senders = range(TIMESLOTS).map(() => new RadioBlockSender(phy));
  }

  /**
   * Prepares the uplink's `frame`. A USF grants the very next block (TS 45.002 §6.3.2.2.1), so this listens to the
   * frame just before, which is later than the one that the rest of the phone is at.
   */
  process(cell: KnownCell, frame: number): void {
    const { mac } = this;
    if (mac.isActive && this.carrier?.arfcn !== mac.arfcn) this.carrier = findCarrier(mac.arfcn, cell.carrier.band);
    const carrier = this.carrier ?? cell.carrier;
    for (let tn = 0; tn < TIMESLOTS && mac.isActive; tn++)
      if (mac.listensTo(tn)) this.listen(cell, frame - 1, tn, carrier);

    const { channel, burst } = frameUse(PDCH.uplink, frame);
    if (channel !== "pdtch") return;
    if (burst === 0) mac.advanceTo(blockAt(frame));
    for (let tn = 0; tn < TIMESLOTS; tn++) {
      const block = burst === 0 && mac.isActive ? mac.blockFor(tn) : undefined;
      if (block) this.senders[tn].load(block, mac.tsc);
      const bits = this.senders[tn].take(burst);
      if (bits) this.phone.transmitter.send(cell, bits, tn, mac.timingAdvance, mac.options.powerLevel, carrier);
    }
  }

  private listen({ downlink }: KnownCell, frame: number, tn: number, carrier: Carrier): void {
    const { mac } = this;
    const { modem, fullScaleDbm } = this.phone;
    const { channel, burst } = frameUse(PDCH.downlink, frame);
    if (channel !== "pdtch") return;
    const receiver = this.receivers[tn];
    modem.receiveNormal(
      receiver.slot(burst),
      downlink.hear(tn + TIMESLOTS * (frame - downlink.frame), carrier),
      SLOT_START,
      mac.tsc,
    );
    const block = receiver.complete ? receiver.decode() : undefined;
    if (!block) return;
    mac.level = rxLevel(modem.level + fullScaleDbm);
    mac.quality = rxQuality(receiver.errors / CODED_BITS);
    mac.receive(tn, block);
  }
}
