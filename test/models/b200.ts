// A USRP of the B200 family, as its USB controller shows it. Debian's UHD vouches for it.

import { EventEmitter, once } from "node:events";
import { Ad9361 } from "./b200-ad9361";
import { Fpga } from "./b200-fpga";
import { words } from "./b200-streams";
import { FrontEnd } from "./front-end";
import { describeDevice } from "./usb";

const PRODUCTS = {
  B200: { usbId: 0x20, eepromId: 1, radios: 1, version: 16 },
  B210: { usbId: 0x20, eepromId: 2, radios: 2, version: 16 },
  B200mini: { usbId: 0x21, eepromId: 3, radios: 1, version: 7 },
  B205mini: { usbId: 0x22, eepromId: 4, radios: 1, version: 7 },
};
const [ERASED, LOADING, RUNNING, UNCONFIGURED] = [1, 2, 4, 5];
const IMAGE_BYTES = 20_001;
const ENTRY_POINT = 0x40013008;
const SERIAL = "31A2B3C";

/** Made up: a first line that tells the model what it is for, and bytes of both signs. */
export function b200Image(product, version = PRODUCTS[product].version) {
  const image = Buffer.from(Array.from({ length: IMAGE_BYTES }, (_, i) => (i * 37) & 255));
  image.write(`model image ${product} ${version}\n`);
  return image;
}

function hexRecord(type, address, data) {
  const bytes = [data.length, address >> 8, address & 255, type, ...data];
  bytes.push(-bytes.reduce((sum, byte) => sum + byte) & 255);
  return `:${Buffer.from(bytes).toString("hex").toUpperCase()}\r\n`;
}

/** Made up too: [address, bytes] in two of the controller's memories. */
const PROGRAM = [
  [0x00000200, [1, 2, 3, 250]],
  [0x40003000, Array.from({ length: 16 }, (_, i) => 17 * i)],
  [0x4001fff0, [9, 8]],
];
const FIRMWARE = [
  ...PROGRAM.flatMap(([address, data]) => [
    hexRecord(4, 0, [address >>> 24, (address >> 16) & 255]),
    hexRecord(0, address & 0xffff, data),
  ]),
  hexRecord(5, 0, [...words(ENTRY_POINT).reverse()]),
  hexRecord(1, 0, []),
];

export const b200Images = {
  "usrp_b200_fw.hex": Buffer.from(FIRMWARE.join("")),
  ...Object.fromEntries(Object.keys(PRODUCTS).map((name) => [`usrp_${name.toLowerCase()}_fpga.bin`, b200Image(name)])),
};

/** Later boards keep a boot loader in it, and their identity further back. */
function eepromOf(layout, revision, productId) {
  const eeprom = Buffer.alloc(0x8000, 0xff);
  const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const identity = Buffer.concat([shorts(revision, productId), Buffer.alloc(23), Buffer.from(`${SERIAL}\0\0`)]);
  eeprom.writeUInt32LE([0xb2145943, 0xb01a5943][layout]);
  if (layout === 1) shorts(0xb200, 1, 1, 0x2500, 0x20).copy(eeprom, 0x7f00);
  identity.copy(eeprom, [0x04dc, 0x7f0a][layout]);
  return eeprom;
}

export class B200Model {
  frontEnd = new FrontEnd();
  latches = [0, 0, 0, 0];
  imageHash = 0;
  imagesLoaded = 0;
  private program = [];
  private image = [];
  private signals = new EventEmitter();

  /** `firmware` and `fpga` are the major versions that run, or null for none. `chip` is for the AD9361. */
  constructor({
    name = "B200",
    revision = 5,
    speed = 4,
    firmware = 8,
    fpga = PRODUCTS[name].version,
    usbId = [0x2500, PRODUCTS[name].usbId],
    eepromId = PRODUCTS[name].eepromId,
    eepromLayout = 0,
    hasReference = true,
    chip = {},
  } = {}) {
    const channel = name === "B210" || (name === "B200" && revision < 5) ? 1 : 0;
    Object.assign(this, { name, speed, usbId, hasReference });
    this.product = { ...PRODUCTS[name], channel, isMini: name.endsWith("mini") };
    this.chip = new Ad9361(chip);
    this.eeprom = eepromOf(eepromLayout, revision, eepromId);
    this.enumerate(firmware);
    this.status = UNCONFIGURED;
    if (!firmware || !fpga) return;
    this.startFpga(fpga);
    this.imageHash = 0x12345678;
  }

  /** All that decides what is sent and received, but for the AD9361's tables. */
  get state() {
    const named = (prefix, registers) => Object.entries(registers).map(([key, value]) => [`${prefix} ${key}`, value]);
    return Object.fromEntries([
      ...named("board", this.fpga.board),
      ...named("radio", this.fpga.radio),
      ...named("second radio", this.fpga.radios[1]),
      ...named("latch", this.latches),
      ...named("chip", this.chip.registers),
      ...Object.entries({ chipState: this.chip.state, attenuationDb: this.chip.attenuationDb, hash: this.imageHash }),
    ]);
  }

  control({ requestType, request, value, index, length }, data) {
    if (!this.firmware) return this.boot(requestType, request, 0x10000 * index + value, data);
    const pieceBytes = this.speed === 4 ? 512 : 64;
    const needs = (status) => {
      if (this.status !== status) throw new Error(`request 0x${request.toString(16)} in state ${this.status}`);
    };
    const sized = (bytes, action) => {
      if (length !== bytes) throw new Error(`request 0x${request.toString(16)} with ${length} bytes`);
      return action();
    };
    const requests = {
      "c0 15": () => sized(2, () => Buffer.of(this.firmware, 0)),
      "c0 1d": () => sized(4, () => words(this.imageHash)),
      "c0 22": () => sized(pieceBytes, () => Buffer.alloc(length)),
      "c0 80": () => sized(1, () => Buffer.of(this.speed - 1)),
      "c0 83": () => sized(1, () => Buffer.of(this.status)),
      "c0 bb": () => this.eeprom.subarray(index, index + length),
      "40 1c": () => sized(4, () => void (this.imageHash = data.readUInt32LE(0))),
      "40 55": () => sized(1, () => void Object.assign(this, { status: ERASED, fpga: undefined, image: [] })),
      "40 2": () => sized(1, () => (needs(ERASED), void (this.status = LOADING))),
      "40 12": () => sized(Math.min(length, pieceBytes), () => (needs(LOADING), this.load(data))),
      "40 72": () => sized(4, () => (needs(RUNNING), this.startFpga(this.fpga.version))),
    };
    const key = `${requestType.toString(16)} ${request.toString(16)}`;
    if (!requests[key]) throw new Error(`unknown request ${key}`);
    return requests[key]();
  }

  bulkOut(endpoint, data) {
    if (!this.fpga) throw new Error("a packet for an FPGA that does not run");
    if (endpoint === 0x04) this.fpga.command(data);
    else this.fpga.streams.transmit(data);
    this.signals.emit("reply");
  }

  async bulkIn(endpoint, length, signal) {
    if (!this.fpga) throw new Error("reading from an FPGA that does not run");
    if (endpoint === 0x86) return this.fpga.streams.receive(length, signal).finally(() => this.signals.emit("reply"));
    while (this.fpga.replies.length === 0) await once(this.signals, "reply", { signal });
    return this.fpga.replies.shift();
  }

  private enumerate(firmware) {
    const [vendor, product] = this.usbId;
    const interfaces = firmware ? [[[]], [[0x02]], [[0x86]], [[0x04]], [[0x88]]] : [[[]]];
    this.firmware = firmware;
    this.descriptors = describeDevice({ vendor, product, speed: firmware ? this.speed : 3, interfaces });
    this.strings = firmware
      ? { 1: "Ettus Research LLC", 2: "USRP B200", 3: SERIAL }
      : { 1: "Cypress", 2: "WestBridge", 3: "0000000004BE" };
  }

  private boot(requestType, request, address, data) {
    if (requestType !== 0x40 || request !== 0xa0) throw new Error(`the boot loader got request ${request}`);
    if (data.length > 0) return void this.program.push([address, [...data]]);
    if (address !== ENTRY_POINT || String(this.program) !== String(PROGRAM)) throw new Error("the firmware crashed");
    this.enumerate(8);
  }

  private load(piece) {
    this.image.push(Buffer.from(piece));
    const image = Buffer.concat(this.image);
    const version = new RegExp(`^model image ${this.name} (\\d+)\n`).exec(image.toString("latin1", 0, 32))?.[1];
    if (image.length < IMAGE_BYTES || !version || !image.equals(b200Image(this.name, version))) return;
    this.imagesLoaded++;
    this.startFpga(Number(version));
  }

  private startFpga(version) {
    this.status = RUNNING;
    this.frontEnd.restart();
    this.fpga = new Fpga(this, version);
    this.fpga.follow();
  }
}
