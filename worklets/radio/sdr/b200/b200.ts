// An open USRP, on the sockets TX/RX and RX2 of side A.

import type { ClockSource, Device, DeviceFacts, StreamHandlers, Tuning } from "../device";
import type { Transceiver } from "./ad9361/transceiver";
import type { Control } from "./control";
import { misbehaved } from "./faults";
import type { Mainboard } from "./mainboard";
import type { RadioCore } from "./radio-core";
import { Receiver } from "./receiver";
import { Sender } from "./sender";

/** Four seconds, for each sample a symbol. */
const MOST_PACKETS_WITHOUT_ANSWER = 500;

export interface Parts {
  readonly usb: USBDevice;
  readonly control: Control;
  readonly mainboard: Mainboard;
  readonly transceiver: Transceiver;
  readonly core: RadioCore;
}

export class B200 implements Device {
  private clockPpm = 0;
  private isTransmitting = false;
  private isClosed = false;
  /** The chip's latest sequence of steps, which closing must not cut into. */
  private sequence?: Promise<unknown>;
  private stream?: { readonly receiver: Receiver; readonly sender: Sender };

  constructor(
    readonly facts: DeviceFacts,
    private readonly parts: Parts,
  ) {}

  async tune({ receiveHz, transmitHz }: Tuning): Promise<void> {
    const { transceiver, core } = this.parts;
    const wasTransmitting = this.isTransmitting;
    const trim = 1 + this.clockPpm / 1e6;
    // A synthesizer sweeps while it looks for its lock.
    await this.setTransmitter(false);
    const wanted = { receiveHz: receiveHz * trim, transmitHz: transmitHz * trim };
    const reached = await this.run(() => transceiver.tune(wanted));
    await core.setOffsets(wanted.receiveHz - reached.receiveHz, wanted.transmitHz - reached.transmitHz);
    await this.setTransmitter(wasTransmitting);
  }

  setReceiveGain(dB: number): Promise<void> {
    return this.parts.transceiver.setReceiveGain(dB);
  }

  setAttenuation(dB: number): Promise<void> {
    return this.parts.transceiver.setAttenuation(dB);
  }

  /** The host cannot trim the oscillator, so the carriers are moved instead. The symbol clock keeps its error. */
  setClock(clock: ClockSource): Promise<void> {
    this.clockPpm = clock.source === "internal" ? clock.ppm : 0;
    return this.parts.mainboard.useReference(clock.source === "external");
  }

  async startStream(handlers: StreamHandlers): Promise<void> {
    const { usb, control, core } = this.parts;
    let hasFailed = false;
    const failed = (error: unknown): void => {
      receiver.stop();
      if (!hasFailed && !this.isClosed) handlers.failed(error);
      hasFailed = true;
    };
    const late = (): void => {
      if (this.isTransmitting) handlers.late();
    };
    const received = (sampleCount: number, samples: Int16Array): void => {
      if (!this.isClosed) handlers.received(sampleCount, samples);
      control.watch(MOST_PACKETS_WITHOUT_ANSWER * this.facts.samplesPerSymbol);
    };
    const receiver = new Receiver(usb, core, { received, failed });
    this.stream = { receiver, sender: new Sender(usb, core.ticksPerSample, { late, failed }) };
    control.onLate = late;
    control.onFailure = failed;
    await receiver.start();
  }

  async setTransmitter(on: boolean): Promise<void> {
    if (on === this.isTransmitting) return;
    if (!on) return this.switchOff();
    // The chip calibrates itself with a tone, which the amplifier must not pass on.
    await this.run(() => this.parts.transceiver.startTransmitter());
    if (this.isClosed) return;
    await this.parts.core.setAmplifier(true);
    this.isTransmitting = true;
  }

  transmit(sampleCount: number, samples: Int16Array): boolean {
    return !this.isTransmitting || !this.stream || this.stream.sender.send(sampleCount, samples);
  }

  async close(): Promise<void> {
    const { control, core, transceiver } = this.parts;
    this.isClosed = true;
    this.stream?.receiver.stop();
    const steps = [
      () => this.silence(),
      () => core.stopReceiving(),
      () => Promise.resolve(this.sequence),
      () => transceiver.standBy(),
    ];
    for (const step of steps) await step().catch(() => undefined);
    control.close();
  }

  private run<Result>(steps: () => Promise<Result>): Promise<Result> {
    return this.isClosed ? Promise.reject(misbehaved("The USRP has been closed.")) : (this.sequence = steps());
  }

  private async switchOff(): Promise<void> {
    await this.silence();
    await this.run(() => this.parts.transceiver.stopTransmitter());
  }

  /** At once: what is still queued runs out behind the closed switch. */
  private silence(): Promise<void> {
    this.isTransmitting = false;
    this.stream?.sender.end();
    return this.parts.core.setAmplifier(false);
  }
}
