import { proxy, type Remote } from "comlink";
import type { Band, Carrier } from "../../../gsm/bands";
import {
  type Adjustments,
  type BandSurvey,
  type ClockFinding,
  DEFAULT_ADJUSTMENTS,
  type LoopFinding,
  type RadioStatus,
  USB_RADIOS,
  type UsbIdentity,
  type UsbRadioControl,
} from "../../../worklets/interface/usb-radio";
import type { Lab } from "../../lab";
import { messageOf } from "../format";
import { RadioControls } from "./radio-controls.svelte";
import { keepImages, keptImage, keptImageNames, loadAdjustments, saveAdjustments } from "./storage";

export const hasWebUsb = "usb" in navigator;

/** The state behind the radio's views, and what their buttons do. */
export class UsbControls extends RadioControls<RadioStatus> {
  adjustments = $state.raw(DEFAULT_ADJUSTMENTS);
  images = $state.raw<string[]>([]);
  survey = $state.raw<BandSurvey>();
  clock = $state.raw<ClockFinding>();
  loop = $state.raw<LoopFinding>();
  /** Why the last thing that the user asked for was not done. */
  refusal = $state<string>();
  private device?: UsbIdentity;

  constructor(
    private readonly radio: Remote<UsbRadioControl>,
    private readonly lab: Lab,
    endLab: (reason: Error) => void,
  ) {
    super(radio, () =>
      endLab(new Error("The radio did not answer Stop, so it was closed. Unplug it to be sure, and reload.")),
    );
    void this.attempt(async () => {
      this.images = await keptImageNames();
      const granted = hasWebUsb ? await navigator.usb.getDevices() : [];
      // Opening only receives.
      if (granted.length === 1) await this.connect(granted[0]);
    });
  }

  private get isWide(): boolean {
    return this.lab.setup.carriers > 1;
  }

  choose(): Promise<void> {
    return this.attempt(async () => {
      const filters = USB_RADIOS.map(({ vendorId, productId }) => ({ vendorId, productId }));
      const device = await navigator.usb.requestDevice({ filters }).catch(() => undefined);
      if (!device) throw new Error("No radio was chosen. If yours was not listed, see docs/radios.md.");
      await this.connect(device);
    });
  }

  addImages(files: readonly File[]): Promise<void> {
    return this.attempt(async () => {
      await keepImages(files);
      this.images = await keptImageNames();
      if (this.device && !this.status?.device) await this.connect(this.device);
    });
  }

  adjust(change: Partial<Adjustments>): Promise<void> {
    return this.attempt(() => this.apply(change));
  }

  scan(band: Band): Promise<void> {
    return this.attempt(async () => {
      this.survey = await this.radio.survey(band);
      this.lab.retune(this.survey.quietest);
    });
  }

  measureClock(): Promise<void> {
    return this.attempt(async () => {
      this.clock = await this.radio.measureClock(this.survey?.busiest ?? []);
      await this.apply({ clockPpm: Number(this.clock.clockPpm.toFixed(3)) });
    });
  }

  permit([carrier, ...others]: readonly Carrier[]): Promise<void> {
    return this.attempt(() => this.radio.permit(carrier, ...others));
  }

  measureLoop(): Promise<void> {
    return this.attempt(async () => {
      this.loop = await this.radio.measureLoop();
      await this.apply({ loopCorrection: this.loop.loopCorrection });
    });
  }

  startCell(): Promise<void> {
    return this.attempt(() => this.radio.startCell());
  }

  private async connect({ vendorId, productId, serialNumber }: UsbIdentity): Promise<void> {
    this.device = { vendorId, productId, serialNumber };
    this.clock = this.loop = undefined;
    this.adjustments = loadAdjustments(this.device, this.isWide);
    await this.radio.connect(this.device, proxy(keptImage));
    await this.radio.adjust(this.adjustments);
  }

  private async apply(change: Partial<Adjustments>): Promise<void> {
    this.adjustments = { ...this.adjustments, ...change };
    if (!this.device) return;
    saveAdjustments(this.device, this.isWide, this.adjustments);
    // A setting that the device refused, such as a reference that is not there, has closed it.
    await (this.status?.device ? this.radio.adjust(this.adjustments) : this.connect(this.device));
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    this.refusal = undefined;
    try {
      await action();
    } catch (error) {
      this.refusal = messageOf(error);
    }
  }
}
