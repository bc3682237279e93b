// A radio on USB: what the cell, the user and the measurements each ask of it, and who gets their way.

import { type Band, type Carrier, CARRIERS } from "../../../gsm/bands";
import { amplitudeRatio } from "../../../gsm/levels";
import { SYMBOL_RATE } from "../../../gsm/tdma/time";
import {
  type Adjustments,
  type BandSurvey,
  type ClockFinding,
  DEFAULT_ADJUSTMENTS,
  type ImageSource,
  type LoopFinding,
  type RadioStatus,
  type UsbIdentity,
  type UsbRadioControl,
} from "../../interface/usb-radio";
import { runInRealTime } from "../../pacer";
import type { Phy } from "../../phy/phy";
import { FRAME_SAMPLES } from "../../phy/sampling";
import { NarrowBlocks } from "../carrier-bank";
import type { ExternalRadio, Processor, ReusedBlock } from "../radio";
import { Connection, type OpenDevice, type UsbHost } from "./connection";
import type { Wanted } from "./device-settings";
import { type FrameOwner, TRANSMIT_LEAD_FRAMES } from "./frame-stream";
import { type Bench, Measurements } from "./measurements";
import { FrameGatherer, FrameRenderer } from "./rate-conversion";
import { StreamHealth } from "./stream-health";
import { Takeover } from "./takeover";

export class UsbRadio implements ExternalRadio, UsbRadioControl, FrameOwner {
  /** Received samples are scaled to this, whatever the device and its gain. */
  readonly fullScaleDbm = -20;
  readonly gatherer: FrameGatherer;
  readonly renderer: FrameRenderer;
  readonly counts: StreamHealth["counts"];
  readonly isWide: boolean;
  frame = 0;

  private readonly connection: Connection;
  private readonly measurements: Measurements;
  private readonly health = new StreamHealth();
  private readonly received: ReusedBlock;
  private readonly transmit: ReusedBlock;
  /** The centre of a wide stream, which is all that a measurement uses. */
  private readonly centre?: NarrowBlocks;
  private processor?: Processor;
  private afterFrame?: () => boolean;
  private adjustments = DEFAULT_ADJUSTMENTS;
  private cell?: { readonly carrier: Carrier; readonly reductionDb: number; readonly otherHz: readonly number[] };
  private permitted?: Carrier;
  private otherPermittedHz: readonly number[] = [];
  private started = false;
  private takeover?: Takeover;

  constructor(phy: Phy, host: UsbHost, carriers = 1) {
    this.isWide = carriers > 1;
    this.counts = this.health.counts;
    this.gatherer = new FrameGatherer(phy, this.isWide);
    this.renderer = new FrameRenderer(phy, this.isWide);
    if (this.isWide) this.centre = new NarrowBlocks(phy);
    this.measurements = new Measurements(phy);
    this.received = { sampleCount: 0, samples: this.gatherer.frame };
    this.transmit = { sampleCount: 0, samples: this.renderer.frame };
    this.connection = new Connection(host, this);
  }

  get now(): number {
    return this.frame * FRAME_SAMPLES;
  }

  get loopCorrection(): number {
    return this.adjustments.loopCorrection;
  }

  get receiveGain(): number {
    const { open } = this.connection;
    const deviceDbm = (open?.device.facts.fullScaleDbm ?? 0) - (open?.settings.receiveGainDb ?? 0);
    return amplitudeRatio(deviceDbm + this.adjustments.levelCorrectionDb - this.fullScaleDbm);
  }

  start(processor: Processor): void {
    this.processor = processor;
  }

  /** Without a device, time goes on by the wall clock, and the cell hears silence. */
  async run(afterFrame: () => boolean): Promise<void> {
    const { connection } = this;
    this.afterFrame = afterFrame;
    const step = (): boolean => {
      connection.watch();
      if (this.takeover && this.takeover.open !== connection.open) this.takeover.abort("The radio has gone.");
      if (!connection.open?.stream.isRunning) {
        this.received.samples.fill(0);
        this.exchange(this.frame);
      }
      return this.afterFrame !== undefined;
    };
    await runInRealTime(step, () => undefined).finally(() => connection.close());
  }

  goOnAir(carrier: Carrier, reductionDb: number, others: readonly (Carrier | undefined)[] = []): void {
    this.cell = { carrier, reductionDb, otherHz: others.flatMap((other) => other?.downlinkHz ?? []) };
    void this.connection.settle();
  }

  goOffAir(): void {
    this.cell = undefined;
    void this.connection.settle();
  }

  connect(identity: UsbIdentity, images: ImageSource): void {
    this.permitted = undefined;
    this.started = false;
    this.connection.choose(identity, images);
  }

  adjust(adjustments: Adjustments): Promise<void> {
    this.adjustments = adjustments;
    return this.connection.settle();
  }

  permit(carrier: Carrier, ...others: Carrier[]): Promise<void> {
    this.permitted = carrier;
    this.otherPermittedHz = others.map(({ downlinkHz }) => downlinkHz);
    this.started = false;
    return this.connection.settle();
  }

  startCell(): Promise<void> {
    this.started = this.permitted !== undefined;
    return this.connection.settle();
  }

  stop(): Promise<void> {
    this.permitted = undefined;
    this.started = false;
    this.takeover?.abort("Stopped.");
    return this.connection.settle();
  }

  survey(band: Band): Promise<BandSurvey> {
    return this.takeOver("Scanning", false, (bench) => this.measurements.survey(bench, band));
  }

  measureClock(candidates: readonly Carrier[]): Promise<ClockFinding> {
    return this.takeOver("Listening to a cell", false, async (bench) => {
      for (const carrier of candidates) {
        const cell = await this.measurements.frequencyOffset(bench, carrier);
        // A clock that runs fast tunes too high, so the cell seems low.
        if (cell)
          return { carrier, ...cell, clockPpm: this.adjustments.clockPpm + (1e6 * cell.offsetHz) / carrier.downlinkHz };
      }
      throw new Error(
        "No GSM cell was heard. Scan another band, raise the receive gain, or use an external reference.",
      );
    });
  }

  measureLoop(): Promise<LoopFinding> {
    return this.takeOver("Sending test bursts", true, async (bench, { device: { facts } }) => {
      if (!this.permitted) throw new Error("This measurement transmits. Confirm a frequency first.");
      const loop = await this.measurements.loop(bench, this.permitted);
      if (!loop)
        throw new Error("The radio did not hear itself. Put its two antennas side by side, or lower the attenuation.");
      const sampleRate = facts.samplesPerSymbol * SYMBOL_RATE;
      const loopCorrection = this.loopCorrection + Math.round(loop.lateSeconds * sampleRate);
      const delayMicroseconds = (1e6 * (facts.loopDelaySamples + loopCorrection)) / sampleRate;
      return { loopCorrection, delayMicroseconds, qualityDb: loop.qualityDb };
    });
  }

  status(): RadioStatus {
    const { open, problem, activity } = this.connection;
    const attenuationDb = open?.settings.attenuationDb;
    const hz = open?.settings.tuning?.transmitHz;
    const otherHz = this.isWide && !this.takeover ? this.cell?.otherHz : undefined;
    return {
      device: open?.stream.isRunning
        ? { name: open.device.facts.name, versions: open.device.facts.versions }
        : undefined,
      activity: this.takeover?.activity ?? activity,
      problems: problem ? [problem] : this.health.warnings,
      permittedHz: this.permitted?.downlinkHz,
      otherPermittedHz: this.permitted ? this.otherPermittedHz : [],
      started: this.started,
      transmitting: attenuationDb === undefined || hz === undefined ? undefined : { hz, otherHz, attenuationDb },
      counts: { ...this.counts },
    };
  }

  wanted(): Wanted {
    const { cell, permitted, takeover, adjustments } = this;
    const carrier = (takeover ? permitted : cell?.carrier) ?? CARRIERS[0];
    const reductionDb = takeover ? 0 : (cell?.reductionDb ?? 0);
    return {
      clock: adjustments.externalClock ? { source: "external" } : { source: "internal", ppm: adjustments.clockPpm },
      receiveHz: takeover?.receiveHz ?? carrier.uplinkHz,
      transmitHz: carrier.downlinkHz,
      receiveGainDb: adjustments.receiveGainDb,
      attenuationDb: this.mayTransmit ? adjustments.attenuationDb + reductionDb : undefined,
    };
  }

  exchange(frame: number): boolean {
    const { received, transmit, takeover } = this;
    received.sampleCount = frame * FRAME_SAMPLES;
    transmit.sampleCount = (frame + TRANSMIT_LEAD_FRAMES) * FRAME_SAMPLES;
    if (takeover) {
      const { centre } = this;
      transmit.samples.fill(0);
      centre?.take(received, transmit);
      takeover.process(centre?.received ?? received, centre?.transmit ?? transmit);
      centre?.addTo(transmit);
    } else this.processor?.process(received, transmit);
    this.frame = frame + 1;
    this.health.advanceTo(this.frame);
    if (!this.afterFrame?.()) this.afterFrame = undefined;

    const settings = this.connection.open?.settings;
    const isOn = settings?.attenuationDb !== undefined && settings.tuning?.transmitHz === this.permitted?.downlinkHz;
    return isOn && this.mayTransmit;
  }

  /** The one place that decides whether anything is radiated. */
  private get mayTransmit(): boolean {
    const { cell, permitted, takeover } = this;
    if (!permitted || !this.afterFrame) return false;
    if (takeover) return takeover.transmits && takeover.receiveHz !== undefined;
    if (!this.started || cell?.carrier.downlinkHz !== permitted.downlinkHz) return false;
    for (const hz of cell.otherHz) if (!this.otherPermittedHz.includes(hz)) return false;
    return true;
  }

  private async takeOver<Result>(
    step: string,
    transmits: boolean,
    measure: (bench: Bench, open: OpenDevice) => Promise<Result>,
  ): Promise<Result> {
    const { connection } = this;
    const { open } = connection;
    if (!open?.stream.isRunning) throw new Error("No radio is open.");
    if (this.takeover) throw new Error("Another measurement is running.");
    if (this.started) throw new Error("The cell is on the air. Stop it first.");
    const lent = {
      fullScaleDbm: this.fullScaleDbm,
      settle: () => connection.settle(),
      forgetOffset: () => this.gatherer.forgetOffset(),
    };
    this.takeover = new Takeover(lent, open, step, transmits);
    try {
      return await this.takeover.run(measure);
    } finally {
      this.takeover = undefined;
      await connection.settle();
    }
  }
}
