// What a USB radio's driver offers. A driver knows its device's protocol, and nothing of GSM but the symbol rate.

export interface DeviceFacts {
  /** Such as "USRP B210". */
  readonly name: string;
  readonly serial: string;
  /** Of its firmware and FPGA, for people. */
  readonly versions: string;
  /** The device's rate is exactly this many times the symbol rate. */
  readonly samplesPerSymbol: 4 | 6 | 12;
  /** The integer that stands for magnitude 1, both ways. */
  readonly fullScale: number;
  /** A sample sent at count `n` is received at count `n` plus this. A default, until it is measured. */
  readonly loopDelaySamples: number;
  /** The power at the antenna that gives full scale at a receive gain of 0 dB. An estimate, until it is calibrated. */
  readonly fullScaleDbm: number;
  readonly mostReceiveGainDb: number;
  readonly mostAttenuationDb: number;
}

export interface Tuning {
  readonly receiveHz: number;
  readonly transmitHz: number;
}

/** With its own clock, `ppm` is how much faster to make it. */
export type ClockSource = { readonly source: "internal"; readonly ppm: number } | { readonly source: "external" };

export interface StreamHandlers {
  /** I then Q, valid during the call. `sampleCount` is the device's own count of the first; a jump is a gap. */
  received(sampleCount: number, samples: Int16Array): void;
  /** The device says that it got samples too late, or ran out of them. */
  late(): void;
  /** The stream has ended for good. A stalled endpoint is cleared by the driver, and is only a gap. */
  failed(error: unknown): void;
}

/** The caller awaits each promise before its next request. They reject with a `RadioFault` or WebUSB's own error. */
export interface Device {
  readonly facts: DeviceFacts;
  /** Also while streaming. The count goes on. */
  tune(tuning: Tuning): Promise<void>;
  setReceiveGain(dB: number): Promise<void>;
  /** Below the most that it can send. */
  setAttenuation(dB: number): Promise<void>;
  /** Takes effect at the latest with the next `tune`. */
  setClock(clock: ClockSource): Promise<void>;
  /** Once, after the first `tune`. Several transfers are kept in flight. */
  startStream(handlers: StreamHandlers): Promise<void>;
  /** Nothing is radiated while it is off, which it is after `open`. Switching off ends with zeros. */
  setTransmitter(on: boolean): Promise<void>;
  /**
   * Copies `samples` and sends them for that moment of the receiver's count. Calls come in order, a TDMA frame at a time,
   * and mostly follow on without a gap. Returns false if too many transfers were waiting and the samples were dropped.
   */
  transmit(sampleCount: number, samples: Int16Array): boolean;
  /** Switches the transmitter off first. Never rejects, even if the device has gone. */
  close(): Promise<void>;
}

export interface OpenContext {
  /** For several carriers: the device must then run at 12 samples a symbol. */
  readonly isWide?: boolean;
  /** A file that the user has supplied, by the name that the vendor gives it. */
  image(name: string): Promise<Uint8Array | undefined>;
  /** `done` is from 0 to 1. */
  progress(step: string, done: number): void;
  pause(milliseconds: number): Promise<void>;
}

export interface Driver {
  /**
   * Checks versions, loads what must be loaded, and sets the rate. The attenuation is left at its most.
   * A device that leaves the bus to start its firmware rejects with "restarting". On failure the caller closes `usb`.
   */
  open(usb: USBDevice, context: OpenContext): Promise<Device>;
}
