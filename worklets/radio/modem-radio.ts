import type { Carrier } from "../../gsm/bands";
import { amplitudeRatio } from "../../gsm/levels";
import { TIMESLOTS, UPLINK_LAG_SLOTS } from "../../gsm/tdma/time";
import { IqWindow } from "../phy/iq-window";
import { Modem } from "../phy/modem";
import type { Bytes, Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES, FULL_POWER_AMPLITUDE, SLOT_SAMPLES } from "../phy/sampling";
import type { BurstRadio, BurstScheduler } from "./burst-radio";
import type { IqBlock, Processor, Radio } from "./radio";

/** Our own modem in front of a radio that carries IQ. */
export class ModemRadio implements BurstRadio, Processor {
  readonly fullScaleDbm: number;
  /** Sees every block once it has been dealt with. */
  tap?: Processor;

  private readonly modem: Modem;
  /** A burst may straddle two blocks. */
  private readonly uplink: IqWindow;
  private scheduler!: BurstScheduler;
  private downlink!: Iq;
  private isOnAir = false;
  private wasOnAir = false;

  constructor(
    phy: Phy,
    private readonly radio: Radio,
  ) {
    this.fullScaleDbm = radio.fullScaleDbm;
    this.modem = new Modem(phy);
    this.uplink = new IqWindow(phy, 2);
  }

  start(scheduler: BurstScheduler): void {
    this.scheduler = scheduler;
    this.radio.start(this);
  }

  goOnAir(carrier: Carrier, powerReductionDb: number): void {
    this.isOnAir = true;
    this.radio.goOnAir(carrier, powerReductionDb);
  }

  goOffAir(): void {
    this.isOnAir = false;
    this.radio.goOffAir();
  }

  process(received: IqBlock, transmit: IqBlock): void {
    if (this.isOnAir) this.receive(received);
    else transmit.samples.fill(0);
    this.wasOnAir = this.isOnAir;
    this.downlink = transmit.samples;
    this.scheduler.transmit(transmit.sampleCount / FRAME_SAMPLES);
    this.tap?.process(received, transmit);
  }

  send(tn: number, bits: Bytes, reductionDb: number): void {
    this.modem.modulate(this.downlink, tn * SLOT_SAMPLES, bits, FULL_POWER_AMPLITUDE * amplitudeRatio(-reductionDb));
  }

  private receive(block: IqBlock): void {
    const { uplink, scheduler } = this;
    if (block.sampleCount !== uplink.end) {
      if (this.wasOnAir) scheduler.noteGap();
      uplink.restart(block.sampleCount);
    }
    uplink.slide(block.samples);
    // The block's last timeslot waits for the next block, since the receiver reads a little beyond it.
    const first = block.sampleCount / SLOT_SAMPLES - UPLINK_LAG_SLOTS - 1;
    for (let slot = Math.max(0, first); slot < first + TIMESLOTS; slot++) {
      const start = (slot + UPLINK_LAG_SLOTS) * SLOT_SAMPLES - uplink.start;
      scheduler.receive(Math.floor(slot / TIMESLOTS), slot % TIMESLOTS, this.modem.slotAt(uplink.samples, start));
    }
  }
}
