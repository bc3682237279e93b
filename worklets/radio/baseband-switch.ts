// Baseband hopping: each carrier stays on its frequency, and each TRX's bursts go to the carrier whose turn it is.

import type { Carrier } from "../../gsm/bands";
import { hoppingArfcn, type Hopping } from "../../gsm/tdma/hopping";
import { frameNumber, TIMESLOTS } from "../../gsm/tdma/time";
import type { TimeslotSettings } from "../interface/cell";
import type { HeardSlot } from "../phy/heard-slot";
import type { Bytes } from "../phy/phy";
import type { BurstRadio, BurstScheduler } from "./burst-radio";

/** What one TRX's scheduler takes for its radio. */
class TrxPort implements BurstRadio {
  readonly fullScaleDbm: number;
  scheduler?: BurstScheduler;
  arfcn?: number;
  private readonly hopping = new Array<Hopping | undefined>(TIMESLOTS).fill(undefined);

  constructor(
    readonly own: BurstRadio,
    private readonly hub: BasebandSwitch,
  ) {
    this.fullScaleDbm = own.fullScaleDbm;
  }

  start(scheduler: BurstScheduler): void {
    this.scheduler = scheduler;
  }

  goOnAir(carrier: Carrier, powerReductionDb: number): void {
    this.arfcn = carrier.arfcn;
    this.own.goOnAir(carrier, powerReductionDb);
  }

  goOffAir(): void {
    this.arfcn = undefined;
    this.own.goOffAir();
  }

  expectTimeslot(tn: number, settings: TimeslotSettings | undefined): void {
    this.hopping[tn] = settings?.hopping;
  }

  send(tn: number, bits: Bytes, reductionDb: number, isFilling = false): void {
    this.hub.send(this, tn, bits, reductionDb, isFilling);
  }

  arfcnAt(frame: number, tn: number): number | undefined {
    const hopping = this.hopping[tn];
    return hopping ? hoppingArfcn(hopping, frameNumber(frame)) : this.arfcn;
  }
}

export class BasebandSwitch {
  readonly ports: readonly TrxPort[];
  private frame = 0;
  /** How far below full power each timeslot of the BCCH carrier was last filled. */
  private readonly bcchReductionsDb = new Float32Array(TIMESLOTS);

  /** The first of `carriers` has the BCCH, and must be the last to be asked for each frame. */
  constructor(carriers: readonly BurstRadio[]) {
    const ports = (this.ports = carriers.map((carrier) => new TrxPort(carrier, this)));
    for (const port of ports) {
      const isBcch = port === ports[0];
      port.own.start({
        receive: (frame, tn, slot) => this.receive(port, frame, tn, slot),
        transmit: (frame) => isBcch && this.transmit(frame),
        noteGap: () => isBcch && port.scheduler?.noteGap(),
        rampAgain: () => port.scheduler?.rampAgain(),
      });
    }
  }

  /** Filling does not hop. A burst that hops onto the BCCH carrier replaces it, and is no weaker (TS 45.008 §7.1). */
  send(from: TrxPort, tn: number, bits: Bytes, reductionDb: number, isFilling: boolean): void {
    const { ports, bcchReductionsDb } = this;
    const arfcn = isFilling ? from.arfcn : from.arfcnAt(this.frame, tn);
    if (isFilling) bcchReductionsDb[tn] = reductionDb;
    for (const to of ports) {
      if (to.arfcn !== arfcn) continue;
      const isGuest = to === ports[0] && from !== to;
      return to.own.send(tn, bits, isGuest ? Math.min(reductionDb, bcchReductionsDb[tn]) : reductionDb);
    }
  }

  private transmit(frame: number): void {
    this.frame = frame;
    for (const port of this.ports) port.scheduler?.transmit(frame);
  }

  private receive(on: TrxPort, frame: number, tn: number, slot: HeardSlot): void {
    for (const port of this.ports) if (port.arfcnAt(frame, tn) === on.arfcn) port.scheduler?.receive(frame, tn, slot);
  }
}
