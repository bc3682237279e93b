// Keeps the chosen device open and streaming, through unplugging and failures.

import type { RadioProblem } from "../../interface/radio-fault";
import {
  type DriverName,
  type ImageSource,
  type RadioStatus,
  USB_RADIOS,
  type UsbIdentity,
} from "../../interface/usb-radio";
import type { Device, Driver } from "./device";
import { DeviceSettings, type Wanted } from "./device-settings";
import { type FrameOwner, FrameStream } from "./frame-stream";
import { explain, isPassing, SILENT, UNANSWERED, UNPLUGGED } from "./problems";

const RETRY_MS = 500;
const RAMP_PAUSE_MS = 20;
const LONGEST_SILENCE_MS = 5000;
/** Between two signs of progress. WebUSB's transfers have no time limit of their own. */
const LONGEST_STEP_MS = 30_000;

export interface UsbHost {
  readonly drivers: Readonly<Record<DriverName, Driver>>;
  /** Those that the user has granted. */
  devices(): Promise<readonly USBDevice[]>;
  /** The wall clock, in milliseconds. */
  readonly now: () => number;
  readonly pause: (milliseconds: number) => Promise<void>;
}

export interface OpenDevice {
  readonly device: Device;
  readonly settings: DeviceSettings;
  readonly stream: FrameStream;
  /** Closes it, for this reason or because it is no longer wanted. */
  end(problem?: RadioProblem): void;
}

export class Connection {
  open?: OpenDevice;
  problem?: RadioProblem;
  activity?: RadioStatus["activity"];
  private choice?: { readonly identity: UsbIdentity; readonly images: ImageSource };
  private keeping?: Promise<void>;
  private opening?: { since: number; readonly giveUp: (error: Error) => void };

  constructor(
    private readonly host: UsbHost,
    private readonly owner: FrameOwner & { readonly isWide: boolean; wanted(): Wanted },
  ) {}

  choose(identity: UsbIdentity, images: ImageSource): void {
    this.choice = { identity, images };
    this.problem = undefined;
    this.open?.end();
    this.keeping ??= this.keepOpen();
  }

  async close(): Promise<void> {
    this.choice = undefined;
    this.opening?.giveUp(new Error("it was closed."));
    this.open?.end();
    await this.keeping;
  }

  /** Never rejects: a device that cannot be set is closed, which silences it too. */
  async settle(): Promise<void> {
    const { open } = this;
    await open?.settings.settle().catch((error: unknown) => open.end(explain(error)));
  }

  /** To be called regularly. */
  watch(): void {
    const { open } = this;
    // Before its first samples, a device locks to its reference and calibrates, which takes seconds.
    if (open && open.stream.silenceMs > (open.stream.isRunning ? LONGEST_SILENCE_MS : LONGEST_STEP_MS))
      open.end(SILENT);
    // Otherwise a request that hangs while samples flow would hold back every later one, even Stop.
    if (open && open.settings.waitedMs > LONGEST_STEP_MS) open.end(UNANSWERED);
    if (this.opening && this.host.now() - this.opening.since > LONGEST_STEP_MS)
      this.opening.giveUp(new Error("it does not answer."));
  }

  private async keepOpen(): Promise<void> {
    for (let { choice } = this; choice; { choice } = this) {
      const problem = await this.use(choice.identity, choice.images).catch(explain);
      this.activity = undefined;
      if (choice !== this.choice || !problem) continue;
      this.problem = problem;
      if (isPassing(problem)) await this.host.pause(RETRY_MS);
      else this.choice = undefined;
    }
    this.keeping = undefined;
  }

  /** Resolves when the device has been closed again. */
  private async use(identity: UsbIdentity, image: ImageSource): Promise<RadioProblem | undefined> {
    const { host, choice } = this;
    const isKind = (other: Omit<UsbIdentity, "serialNumber">): boolean =>
      other.vendorId === identity.vendorId && other.productId === identity.productId;
    const usb = (await host.devices()).find((other) => isKind(other) && other.serialNumber === identity.serialNumber);
    const kind = USB_RADIOS.find(isKind);
    if (!usb || !kind) return UNPLUGGED;

    let device: Device | undefined;
    try {
      device = await this.openWith(host.drivers[kind.driver], usb, image);
      return choice === this.choice ? await this.stream(device) : undefined;
    } finally {
      this.open = undefined;
      // A device that has hung must not keep the next attempt waiting. Closing its handle ends every transfer.
      await Promise.race([device?.close(), host.pause(device ? LONGEST_SILENCE_MS / 2 : 0)]);
      await usb.close().catch(() => undefined);
    }
  }

  private openWith(driver: Driver, usb: USBDevice, image: ImageSource): Promise<Device> {
    const { now, pause } = this.host;
    return new Promise<Device>((resolve, giveUp) => {
      const opening = (this.opening = { since: now(), giveUp });
      const progress = (step: string, done: number): void => {
        opening.since = now();
        this.activity = { step, done };
      };
      progress("Opening the radio", 0);
      driver.open(usb, { image, progress, pause, isWide: this.owner.isWide }).then(resolve, giveUp);
    }).finally(() => (this.opening = undefined));
  }

  private stream(device: Device): Promise<RadioProblem | undefined> {
    const { host, owner } = this;
    const settings = new DeviceSettings(
      device,
      // The transmitter waits for the stream, and is never switched on again once this is over.
      () => ({ ...owner.wanted(), ...(!(this.open === open && stream.isRunning) && { attenuationDb: undefined }) }),
      () => host.pause(RAMP_PAUSE_MS),
      host.now,
    );
    const stream = new FrameStream(device, owner, host.now);
    let end: OpenDevice["end"] = () => undefined;
    const ended = new Promise<RadioProblem | undefined>((resolve) => (end = resolve));
    const open: OpenDevice = { device, settings, stream, end };
    const fail = (error: unknown): void => end(explain(error));

    const received = (sampleCount: number, samples: Int16Array): void => {
      if (this.open !== open) return;
      const wasRunning = stream.isRunning;
      stream.received(sampleCount, samples);
      if (wasRunning) return;
      this.problem = this.activity = undefined;
      void this.settle();
    };
    this.open = open;
    settings.after(() => device.startStream({ received, late: () => owner.counts.late++, failed: fail })).catch(fail);
    return ended;
  }
}
