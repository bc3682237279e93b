// The vendor requests of the USRP's USB controller, a Cypress FX3.

import { misbehaved } from "./faults";

const REQUESTS = {
  beginImage: 0x02,
  imagePiece: 0x12,
  version: 0x15,
  setImageHash: 0x1c,
  imageHash: 0x1d,
  eraseFpga: 0x55,
  resetFpga: 0x72,
  usbGeneration: 0x80,
  state: 0x83,
  writeMemory: 0xa0,
  readEeprom: 0xbb,
};

type Request = keyof typeof REQUESTS;

function setup(request: Request, value: number, index: number): USBControlTransferParameters {
  return { requestType: "vendor", recipient: "device", request: REQUESTS[request], value, index };
}

export class Firmware {
  constructor(private readonly usb: USBDevice) {}

  async ask(request: Request, length: number, index = 0): Promise<DataView> {
    const { status, data } = await this.usb.controlTransferIn(setup(request, 0, index), length);
    if (status !== "ok" || data?.byteLength !== length) throw misbehaved(`The USRP did not answer "${request}".`);
    return data;
  }

  async askByte(request: Request): Promise<number> {
    return (await this.ask(request, 1)).getUint8(0);
  }

  /** Only `writeMemory` has an address. */
  async tell(request: Request, data: Uint8Array<ArrayBuffer>, address = 0): Promise<void> {
    const result = await this.usb.controlTransferOut(setup(request, address & 0xffff, address >>> 16), data);
    if (result.status !== "ok" || result.bytesWritten !== data.length)
      throw misbehaved(`The USRP refused "${request}".`);
  }
}
