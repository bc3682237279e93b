// Makes several radios of one carrier each out of one radio with a wide stream.

import type { Carrier } from "../../gsm/bands";
import { channelsBetween, FURTHEST_CHANNEL } from "../../gsm/carriers";
import { amplitudeRatio } from "../../gsm/levels";
import { range } from "../../gsm/numbers";
import type { Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES } from "../phy/sampling";
import { CarrierPlace, FILTER_REACH, WIDE_MARGIN } from "../phy/wideband";
import type { IqBlock, Processor, Radio, ReusedBlock } from "./radio";

/** One carrier's frame each way, and its way out of the wide stream and into it. */
export class NarrowBlocks {
  readonly received: ReusedBlock;
  readonly transmit: ReusedBlock;
  /** From the centre, in channels. */
  channel = 0;
  transmitGain = 1;

  private readonly place: CarrierPlace;
  /** A frame begins and ends between two bursts, so what the filter reads beyond it is silence. */
  private readonly padded: Iq;

  constructor(phy: Phy) {
    this.place = new CarrierPlace(phy);
    this.padded = phy.iq(FRAME_SAMPLES + 2 * FILTER_REACH);
    this.received = { sampleCount: 0, samples: phy.iq(FRAME_SAMPLES) };
    this.transmit = { sampleCount: 0, samples: this.padded.subarray(2 * FILTER_REACH, -2 * FILTER_REACH) as Iq };
  }

  /** Starts a frame. Unless it `listens`, it has received silence. */
  take(received: IqBlock, transmit: IqBlock, listens = true): void {
    const { place } = this;
    place.time = this.received.sampleCount = received.sampleCount;
    place.channel = this.channel;
    place.gain = 1;
    if (listens) place.extract(this.received.samples, 0, received.samples, WIDE_MARGIN);
    else this.received.samples.fill(0);
    this.transmit.sampleCount = transmit.sampleCount;
    this.transmit.samples.fill(0);
  }

  addTo(transmit: IqBlock): void {
    const { place } = this;
    place.time = transmit.sampleCount;
    place.channel = this.channel;
    place.gain = this.transmitGain;
    place.add(transmit.samples, 0, this.padded, FILTER_REACH);
  }
}

class Port extends NarrowBlocks implements Radio {
  processor?: Processor;
  carrier?: Carrier;
  reductionDb = 0;
  isInStream = false;

  constructor(
    phy: Phy,
    readonly fullScaleDbm: number,
    private readonly changed: () => void,
  ) {
    super(phy);
  }

  start(processor: Processor): void {
    this.processor = processor;
  }

  goOnAir(carrier: Carrier, reductionDb: number): void {
    this.carrier = carrier;
    this.reductionDb = reductionDb;
    this.changed();
  }

  goOffAir(): void {
    this.carrier = undefined;
    this.changed();
  }
}

/** The first port is the centre of the stream. The others are on the air only with it, and never stronger than it. */
export class CarrierBank implements Processor {
  readonly ports: readonly Port[];

  constructor(
    phy: Phy,
    private readonly radio: Radio,
    carriers: number,
  ) {
    this.ports = range(carriers).map(() => new Port(phy, radio.fullScaleDbm, () => this.retune()));
    radio.start(this);
  }

  /** The first port goes last, so that its processor can still write to the others' frames. */
  process(received: IqBlock, transmit: IqBlock): void {
    const { ports } = this;
    for (let index = ports.length - 1; index >= 0; index--) {
      const port = ports[index];
      port.take(received, transmit, port.isInStream || index === 0);
      port.processor?.process(port.received, port.transmit);
    }
    transmit.samples.fill(0);
    for (const port of ports) if (port.isInStream) port.addTo(transmit);
  }

  private retune(): void {
    const { ports, radio } = this;
    const [{ carrier: centre, reductionDb }, ...rest] = ports;
    for (const port of ports) {
      port.channel = centre && port.carrier ? channelsBetween(centre, port.carrier) : 0;
      port.isInStream = !!centre && !!port.carrier && Math.abs(port.channel) <= FURTHEST_CHANNEL;
      // Their peaks add up, and the sum must not clip.
      port.transmitGain = amplitudeRatio(Math.min(0, reductionDb - port.reductionDb)) / ports.length;
    }
    const others = rest.map(({ carrier, isInStream }) => (isInStream ? carrier : undefined));
    if (centre) radio.goOnAir(centre, reductionDb, others);
    else radio.goOffAir();
  }
}
