// The live cell's worker with a call in every timeslot, between a converter's integers and RTP.

import { findCarrier } from "../../gsm/bands";
import { range } from "../../gsm/numbers";
import { Engine } from "../../worklets/engine";
import { createProbeMemory } from "../../worklets/interface/probe";
import { FRAME_SAMPLES } from "../../worklets/phy/sampling";
import { PACKET_SAMPLES } from "../../worklets/radio/sdr/b200/packets";
import { TRANSMIT_LEAD_FRAMES } from "../../worklets/radio/sdr/frame-stream";
import { FrameGatherer, FrameRenderer } from "../../worklets/radio/sdr/rate-conversion";
import { CALL, CHANNELS, FRAMES, isIntact, uplinkSignal } from "./uplink-signal";

const FULL_SCALE = 32767;
const CENTRE_ARFCN = 50;
/** Room for the gatherer to read beyond the first and last frame. */
const MARGIN = 64;

/** Plays a recording to the cell in a USRP's packets, and renders what the cell sends. */
export class ReplayRadio {
  fullScaleDbm = -50;
  now = 0;

  constructor(phy, signal, isWide) {
    this.facts = { samplesPerSymbol: isWide ? 12 : 4, fullScale: FULL_SCALE };
    this.gatherer = new FrameGatherer(phy, isWide);
    this.renderer = new FrameRenderer(phy, isWide);
    this.received = { sampleCount: 0, samples: this.gatherer.frame };
    this.transmit = { sampleCount: 0, samples: this.renderer.frame };
    const integers = new Int16Array(signal.length + 4 * MARGIN);
    for (let i = 0; i < signal.length; i++) integers[2 * MARGIN + i] = Math.round(FULL_SCALE * signal[i]);
    this.packets = range(Math.ceil(integers.length / (2 * PACKET_SAMPLES))).map((index) =>
      integers.subarray(2 * PACKET_SAMPLES * index, 2 * PACKET_SAMPLES * (index + 1)),
    );
  }

  start(processor) {
    this.processor = processor;
  }

  goOnAir() {}
  goOffAir() {}

  play(afterFrame) {
    const { gatherer, packets, facts } = this;
    gatherer.restart(facts, 0);
    this.now = 0;
    for (let index = 0; index < packets.length; index++) {
      while (gatherer.gather(index * PACKET_SAMPLES - MARGIN, packets[index], 1)) {
        this.received.sampleCount = this.now;
        this.transmit.sampleCount = this.now + TRANSMIT_LEAD_FRAMES * FRAME_SAMPLES;
        this.processor.process(this.received, this.transmit);
        this.now += FRAME_SAMPLES;
        afterFrame(this.renderer.render(facts));
      }
    }
  }
}

/** Sends every RTP packet back, so that the downlink carries speech too. */
class Echo {
  intact = 0;

  open(handlers) {
    return {
      connect: (_peer, answer) => answer(true),
      send: (packet) => {
        if (isIntact(packet)) this.intact++;
        handlers.received(packet);
      },
      close: () => {},
    };
  }
}

export class LoadedCell {
  constructor(phy, carriers) {
    this.carriers = carriers;
    this.radio = new ReplayRadio(phy, uplinkSignal(phy, carriers), carriers > 1);
    this.echo = new Echo();
    const probe = createProbeMemory();
    const setup = { seed: 1, carriers, startFrame: 0, cellPositions: [0], phonePositions: [], probe };
    this.engine = new Engine(phy, setup, this.echo, this.radio);
    for (const trx of range(carriers)) this.load(trx);
  }

  /** Returns the number of frames. A cell that loses speech is not measured. */
  run(afterFrame) {
    const { engine, echo } = this;
    echo.intact = 0;
    this.radio.play((samples) => {
      if (engine.hasEvents) engine.takeReport();
      afterFrame?.(samples);
    });
    // The first and last frame of each call are cut off by the recording's ends.
    const expected = 8 * this.carriers * ((6 * FRAMES) / 26 - 2);
    if (echo.intact < expected) throw new Error(`Only ${echo.intact} of ${expected} speech frames came through`);
    return FRAMES;
  }

  load(trx) {
    const order = (command) => this.engine.submit({ to: "cell", index: 0, trx, command });
    const carrier = findCarrier(CENTRE_ARFCN + CHANNELS[trx]);
    const limits = { maxTimingAdvance: 63, rachBusyDbm: -90, loadPeriod: 216, interferencePeriod: 624 };
    order({ type: "setCarrier", settings: { carrier, bsic: 63, powerReductionDb: 0, ...limits } });
    for (const tn of range(8)) {
      const channel = { kind: "tchF", tn, sub: 0 };
      const powers = { phonePower: { value: 5 }, mastPower: { value: 0 } };
      order({ type: "setTimeslot", tn, settings: { combination: "tchF", tsc: CALL.tsc } });
      order({ type: "activate", channel, settings: { ...CALL, ...powers, band: carrier.band } });
      order({ type: "openMedia", channel, source: 1 + 8 * trx + tn });
      order({ type: "changeMedia", channel, settings: { peer: { port: 4000 } } });
    }
  }
}
