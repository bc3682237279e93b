// A base station's radio on the virtual air.

import type { Carrier } from "../../gsm/bands";
import { channelsBetween } from "../../gsm/carriers";
import { range } from "../../gsm/numbers";
import { IqWindow } from "../phy/iq-window";
import type { Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES } from "../phy/sampling";
import { CarrierPlace, FILTER_REACH, WIDE_FRAME_SAMPLES, WIDE_MARGIN, WIDE_RATIO } from "../phy/wideband";
import type { Processor, Radio, ReusedBlock } from "./radio";

export const FULL_SCALE_DBM = -20;
/** Of each carrier. */
const MAST_POWER_DBM = 43;
const TRANSMIT_LEAD_FRAMES = 2;
/** The downlink's window: the lead, and the past that a handset may ask for. */
const DOWNLINK_FRAMES = TRANSMIT_LEAD_FRAMES + 4;
const UPLINK_FRAMES = 3;

interface Air {
  readonly now: number;
  /** A mast hears its uplink this much later, so that a slow phone can still add to it. */
  readonly uplinkDelayFrames: number;
  /** `ratio` is the samples' rate over a carrier's own. */
  addNoise(iq: Iq, count: number, ratio?: number): void;
}

/** One of a mast's carriers, as handsets meet it. */
export interface Lane {
  carrier?: Carrier;
  readonly downlink: IqWindow;
  readonly uplink: IqWindow;
}

export abstract class Mast implements Radio {
  readonly fullScaleDbm = FULL_SCALE_DBM;
  powerDbm = MAST_POWER_DBM;
  /** Sees every block after the transceiver has. */
  tap?: Processor;

  protected abstract readonly received: ReusedBlock;
  protected abstract readonly transmit: ReusedBlock;
  private processor?: Processor;

  constructor(
    protected readonly air: Air,
    readonly position: number,
    readonly lanes: readonly Lane[],
  ) {}

  /** The BCCH carrier's. */
  get carrier(): Carrier | undefined {
    return this.lanes[0].carrier;
  }

  get downlink(): IqWindow {
    return this.lanes[0].downlink;
  }

  get uplink(): IqWindow {
    return this.lanes[0].uplink;
  }

  start(processor: Processor): void {
    this.processor = processor;
  }

  goOnAir(carrier: Carrier, powerReductionDb: number, others: readonly (Carrier | undefined)[] = []): void {
    this.lanes.forEach((lane, index) => (lane.carrier = index === 0 ? carrier : others[index - 1]));
    this.powerDbm = MAST_POWER_DBM - powerReductionDb;
  }

  goOffAir(): void {
    for (const lane of this.lanes) lane.carrier = undefined;
  }

  abstract step(): void;

  protected exchange(): void {
    this.processor?.process(this.received, this.transmit);
    this.tap?.process(this.received, this.transmit);
  }
}

/** Its windows lie `lagFrames` behind the radio's own blocks. */
function createLane(phy: Phy, { now, uplinkDelayFrames }: Air, lagFrames: number): Lane {
  const downlink = new IqWindow(phy, DOWNLINK_FRAMES);
  downlink.restart(now + (TRANSMIT_LEAD_FRAMES - lagFrames) * FRAME_SAMPLES);
  const behind = lagFrames + uplinkDelayFrames;
  return { downlink, uplink: new IqWindow(phy, UPLINK_FRAMES + behind, now - behind * FRAME_SAMPLES) };
}

export class NarrowMast extends Mast {
  protected readonly received: ReusedBlock;
  protected readonly transmit: ReusedBlock;

  constructor(air: Air, phy: Phy, position: number) {
    super(air, position, [createLane(phy, air, 0)]);
    this.received = { sampleCount: 0, samples: this.uplink.samples.subarray(0, 2 * FRAME_SAMPLES) as Iq };
    this.transmit = { sampleCount: 0, samples: phy.iq(FRAME_SAMPLES) };
  }

  step(): void {
    this.air.addNoise(this.received.samples, FRAME_SAMPLES);
    this.received.sampleCount = this.uplink.start;
    this.transmit.sampleCount = this.downlink.end;
    this.exchange();
    this.downlink.slide(this.transmit.samples);
    this.uplink.slide();
  }
}

/** Its carriers share one stream each way, so each also holds what leaks from the others. */
export class WideMast extends Mast {
  protected readonly received: ReusedBlock;
  protected readonly transmit: ReusedBlock;
  /** A margin, the frame before, and the one being made: the filter needs both sides of a frame. */
  private readonly sent: Iq;
  private readonly place: CarrierPlace;

  constructor(air: Air, phy: Phy, position: number, carriers: number) {
    super(
      air,
      position,
      range(carriers).map(() => createLane(phy, air, 1)),
    );
    this.place = new CarrierPlace(phy);
    this.sent = phy.iq(WIDE_MARGIN + 2 * WIDE_FRAME_SAMPLES);
    this.received = { sampleCount: 0, samples: phy.iq(WIDE_FRAME_SAMPLES + 2 * WIDE_MARGIN) };
    this.transmit = { sampleCount: 0, samples: this.sent.subarray(-2 * WIDE_FRAME_SAMPLES) as Iq };
  }

  step(): void {
    this.received.sampleCount = this.uplink.start + FRAME_SAMPLES;
    this.transmit.sampleCount = this.downlink.end + FRAME_SAMPLES;
    this.gatherUplink();
    this.exchange();
    this.spreadDownlink();
  }

  private gatherUplink(): void {
    const { place, received } = this;
    received.samples.fill(0);
    place.time = received.sampleCount - FILTER_REACH;
    place.count = FRAME_SAMPLES + 2 * FILTER_REACH;
    place.gain = 1;
    for (const lane of this.lanes) {
      if (this.tuneTo(lane)) place.add(received.samples, 0, lane.uplink.samples, FRAME_SAMPLES - FILTER_REACH);
      lane.uplink.slide();
    }
    this.air.addNoise(received.samples, received.samples.length / 2, WIDE_RATIO);
  }

  private spreadDownlink(): void {
    const { place, sent, lanes } = this;
    place.time = this.downlink.end;
    place.count = FRAME_SAMPLES;
    // The amplifier is built for this many carriers.
    place.gain = lanes.length;
    for (const lane of lanes) {
      lane.downlink.slide();
      if (this.tuneTo(lane))
        place.extract(lane.downlink.samples, (DOWNLINK_FRAMES - 1) * FRAME_SAMPLES, sent, WIDE_MARGIN);
    }
    sent.copyWithin(0, 2 * WIDE_FRAME_SAMPLES);
  }

  private tuneTo({ carrier }: Lane): boolean {
    if (!carrier || !this.carrier) return false;
    this.place.channel = channelsBetween(this.carrier, carrier);
    return true;
  }
}
