import { clamp } from "../../../gsm/numbers";
import type { ClockSource, Device, Tuning } from "./device";

const RAMP_STEP_DB = 3;

export interface Wanted extends Tuning {
  readonly clock: ClockSource;
  readonly receiveGainDb: number;
  /** Without it the transmitter is off. */
  readonly attenuationDb?: number;
}

/** Brings a device to the wanted settings, one request at a time, and in an order that never radiates by accident. */
export class DeviceSettings {
  /** What the device has confirmed. */
  tuning?: Tuning;
  receiveGainDb?: number;
  /** Set from the moment when the transmitter may be on. */
  attenuationDb?: number;
  private clock?: string;
  private working?: Promise<void>;
  private workingSince = 0;

  constructor(
    private readonly device: Device,
    private readonly wanted: () => Wanted,
    private readonly pauseInRamp: () => Promise<void>,
    private readonly now: () => number,
  ) {}

  /** How long the device has taken over the present request. */
  get waitedMs(): number {
    return this.working ? this.now() - this.workingSince : 0;
  }

  /** Resolves when the device is as wanted, even if that changes on the way. */
  async settle(): Promise<void> {
    while ((this.working ??= this.track(this.nextStep()))) await this.working;
  }

  /** Makes another request once the device is as wanted, with nothing else in between. */
  async after(request: () => Promise<void>): Promise<void> {
    do await this.settle();
    while (this.working);
    await (this.working = this.track(request()));
  }

  private track(request: Promise<void> | undefined): Promise<void> | undefined {
    this.workingSince = this.now();
    return request?.finally(() => (this.working = undefined));
  }

  private nextStep(): Promise<void> | undefined {
    const wanted = this.wanted();
    const { mostAttenuationDb, mostReceiveGainDb } = this.device.facts;
    const gain = clamp(wanted.receiveGainDb, 0, mostReceiveGainDb);
    const isTuned =
      this.tuning?.receiveHz === wanted.receiveHz &&
      this.tuning.transmitHz === wanted.transmitHz &&
      this.clock === JSON.stringify(wanted.clock);

    if (this.attenuationDb !== undefined && (wanted.attenuationDb === undefined || !isTuned)) return this.switchOff();
    if (!isTuned) return this.tune(wanted);
    if (gain !== this.receiveGainDb) return this.setReceiveGain(gain);
    if (wanted.attenuationDb === undefined) return undefined;
    if (this.attenuationDb === undefined) {
      this.attenuationDb = mostAttenuationDb;
      return this.device.setTransmitter(true);
    }
    const next = clamp(Math.max(wanted.attenuationDb, this.attenuationDb - RAMP_STEP_DB), 0, mostAttenuationDb);
    return next === this.attenuationDb ? undefined : this.setAttenuation(next);
  }

  private async switchOff(): Promise<void> {
    await this.device.setTransmitter(false);
    this.attenuationDb = undefined;
    await this.device.setAttenuation(this.device.facts.mostAttenuationDb);
  }

  private async tune({ clock, receiveHz, transmitHz }: Wanted): Promise<void> {
    this.tuning = undefined;
    if (this.clock !== JSON.stringify(clock)) await this.device.setClock(clock);
    this.clock = JSON.stringify(clock);
    await this.device.tune({ receiveHz, transmitHz });
    this.tuning = { receiveHz, transmitHz };
  }

  private async setReceiveGain(dB: number): Promise<void> {
    await this.device.setReceiveGain(dB);
    this.receiveGainDb = dB;
  }

  private async setAttenuation(dB: number): Promise<void> {
    await this.device.setAttenuation(dB);
    this.attenuationDb = dB;
    await this.pauseInRamp();
  }
}
