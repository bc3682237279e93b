// What the USB controller's firmware answers by itself. The numbers are from Nuand's `firmware_common/bladeRF.h`.

import { RadioFault } from "../../../interface/radio-fault";
import { becomes, type Pause } from "../waiting";

export const INTERFACE = 0;
export const Setting = { idle: 0, radio: 1, flash: 2, fpgaLoad: 3 } as const;
export const Endpoint = { samples: 1, commands: 2 } as const;
export const Request = {
  isFpgaLoaded: 1,
  beginLoad: 2,
  receive: 4,
  transmit: 5,
  isReady: 6,
  calibration: 110,
} as const;

const GET_DESCRIPTOR = 6;
const VERSION_STRING = 0x0304;
const ENGLISH = 0x0409;
const CALIBRATION_BYTES = 256;
/** The firmware's answer when it resets an endpoint that was idle. */
const NOTHING_TO_RESET = 0x44;
const POLL_MS = 10;

export function misbehaved(cause: string): RadioFault {
  return new RadioFault("failed", cause, "Unplug the bladeRF, and plug it into a USB 3 port without a hub.");
}

export function dataOf({ status, data }: USBInTransferResult, leastBytes: number): DataView {
  if (status !== "ok" || !data || data.byteLength < leastBytes) throw misbehaved("The bladeRF refused a request.");
  return data;
}

function bytesOf(view: DataView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export class Firmware {
  constructor(
    readonly usb: USBDevice,
    private readonly pause: Pause,
  ) {}

  get isSuperSpeed(): boolean {
    const settings = this.usb.configuration?.interfaces[INTERFACE]?.alternates ?? [];
    return settings.some(({ endpoints }) => endpoints.some(({ packetSize }) => packetSize === 1024));
  }

  select(setting: keyof typeof Setting): Promise<void> {
    return this.usb.selectAlternateInterface(INTERFACE, Setting[setting]);
  }

  /** Returns false if it is still not so after that long. */
  becomes(isSo: () => boolean | Promise<boolean>, longestMs: number): Promise<boolean> {
    return becomes(isSo, longestMs, this.pause, POLL_MS);
  }

  async version(): Promise<string> {
    const setup = { request: GET_DESCRIPTOR, value: VERSION_STRING, index: ENGLISH };
    const result = await this.usb.controlTransferIn({ requestType: "standard", recipient: "device", ...setup }, 255);
    return new TextDecoder("utf-16le").decode(bytesOf(dataOf(result, 2)).subarray(2));
  }

  async ask(request: keyof typeof Request, value = 0): Promise<number> {
    return (await this.vendorIn(Request[request], value, 0, 4)).getInt32(0, true);
  }

  /** Switching off also empties that direction's buffers. */
  async switchSamples(direction: "receive" | "transmit", on: boolean): Promise<void> {
    const answer = await this.ask(direction, Number(on));
    if (answer !== 0 && answer !== NOTHING_TO_RESET)
      throw misbehaved(`The bladeRF could not switch its ${direction} stream (code ${answer}).`);
  }

  async calibrationPage(): Promise<Uint8Array> {
    const page = new Uint8Array(CALIBRATION_BYTES);
    const piece = this.isSuperSpeed ? CALIBRATION_BYTES : 64;
    await this.select("flash");
    for (let at = 0; at < page.length; at += piece)
      page.set(bytesOf(await this.vendorIn(Request.calibration, 0, at, piece)), at);
    return page;
  }

  async send(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const { status } = await this.usb.transferOut(Endpoint.commands, bytes);
    if (status !== "ok") throw misbehaved("The bladeRF refused a transfer.");
  }

  private async vendorIn(request: number, value: number, index: number, length: number): Promise<DataView> {
    const setup = { requestType: "vendor", recipient: "device", request, value, index } as const;
    return dataOf(await this.usb.controlTransferIn(setup, length), length);
  }
}
