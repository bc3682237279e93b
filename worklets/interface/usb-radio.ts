// A USB radio as the main thread sees it.

import type { Band, Carrier } from "../../gsm/bands";
import type { RadioProblem } from "./radio-fault";

export const USB_RADIOS = [
  { driver: "bladeRf", vendorId: 0x2cf0, productId: 0x5250 },
  { driver: "b200", vendorId: 0x2500, productId: 0x0020 },
  { driver: "b200", vendorId: 0x2500, productId: 0x0021 },
  { driver: "b200", vendorId: 0x2500, productId: 0x0022 },
  { driver: "b200", vendorId: 0x3923, productId: 0x7813 },
  { driver: "b200", vendorId: 0x3923, productId: 0x7814 },
] as const;

export type DriverName = (typeof USB_RADIOS)[number]["driver"];
export type UsbIdentity = Pick<USBDevice, "vendorId" | "productId" | "serialNumber">;
export type ImageSource = (name: string) => Promise<Uint8Array | undefined>;

/** What belongs to one device and its antennas. */
export interface Adjustments {
  readonly receiveGainDb: number;
  /** Below the device's most, when the BSC asks for full power. */
  readonly attenuationDb: number;
  readonly clockPpm: number;
  readonly externalClock: boolean;
  /** Added to the driver's own figure, in the device's samples. */
  readonly loopCorrection: number;
  /** Added to every level that is reported. */
  readonly levelCorrectionDb: number;
}

/** A cell that reaches across a desk. */
export const DEFAULT_ADJUSTMENTS: Adjustments = {
  receiveGainDb: 30,
  attenuationDb: 40,
  clockPpm: 0,
  externalClock: false,
  loopCorrection: 0,
  levelCorrectionDb: 0,
};

export interface RadioStatus {
  readonly device?: { readonly name: string; readonly versions: string };
  /** Opening or measuring. `done` is from 0 to 1. */
  readonly activity?: { readonly step: string; readonly done: number };
  readonly problems: readonly RadioProblem[];
  /** The downlink that the user has confirmed. */
  readonly permittedHz?: number;
  /** And those of the cell's further carriers. */
  readonly otherPermittedHz: readonly number[];
  /** Whether the user has put the cell on the air. */
  readonly started: boolean;
  /** Present while the transmitter is on. */
  readonly transmitting?: { readonly hz: number; readonly otherHz?: readonly number[]; readonly attenuationDb: number };
  /** Frames that were not sent in time, that were not received, and that reached full scale. */
  readonly counts: { readonly late: number; readonly lost: number; readonly clipped: number };
}

export interface BandSurvey {
  readonly levels: readonly { readonly carrier: Carrier; readonly dBm: number }[];
  /** The one with the least power in it and around it. */
  readonly quietest: Carrier;
  /** Likely cells, strongest first. */
  readonly busiest: readonly Carrier[];
}

export interface ClockFinding {
  readonly carrier: Carrier;
  readonly bsic: number;
  readonly offsetHz: number;
  /** The value for `Adjustments`. */
  readonly clockPpm: number;
}

export interface LoopFinding {
  /** The value for `Adjustments`. */
  readonly loopCorrection: number;
  readonly delayMicroseconds: number;
  /** Our own signal against all that spoils it on its way out and in again. */
  readonly qualityDb: number;
}

/** A measurement rejects with an error whose message is for the user. */
export interface UsbRadioControl {
  /** Opens a device that the user has granted, and again whenever it comes back. */
  connect(identity: UsbIdentity, images: ImageSource): void;
  adjust(adjustments: Adjustments): Promise<void>;
  /** The user has confirmed these frequencies and their right to use them. A cell with any other stays off the air. */
  permit(carrier: Carrier, ...others: Carrier[]): Promise<void>;
  startCell(): Promise<void>;
  /** Withdraws the permit too. Resolves when the transmitter is off. */
  stop(): Promise<void>;
  survey(band: Band): Promise<BandSurvey>;
  measureClock(candidates: readonly Carrier[]): Promise<ClockFinding>;
  /** Transmits, on the permitted carrier. */
  measureLoop(): Promise<LoopFinding>;
  status(): RadioStatus;
}
