// A bladeRF 2.0 micro in FPGA tuning mode. Debian's libbladeRF vouches for it, except for the long stream messages.

import { setTimeout } from "node:timers/promises";
import { Transceiver } from "./bladerf-transceiver";
import { FrontEnd } from "./front-end";
import { scaled } from "./samples";
import { describeDevice } from "./usb";

const IMAGE_BYTES = { A4: 2_632_660, A5: 4_244_820, A9: 12_858_972 };
const [RADIO, FLASH, FPGA_LOAD] = [1, 2, 3];
const [HIGH_SPEED_USB, REFERENCE_PLL, TIMESTAMPS] = [1 << 7, 1 << 11, 1 << 16];
const TRIM_DISCONNECTED = 0xc000;
const PATIENCE_MS = 1500;

/** Made up: the right length, and a first line that tells the model which version it is. */
export function bladeRfImage(size, version) {
  const image = Buffer.alloc(IMAGE_BYTES[size], 0xff);
  image.write(`model image ${version}\n`);
  return image;
}

export const bladeRfImages = Object.fromEntries(
  Object.keys(IMAGE_BYTES).map((size) => [`hostedx${size}.rbf`, bladeRfImage(size, "0.15.0")]),
);

function calibrationPage(records) {
  const page = Buffer.alloc(256, 0xff);
  let at = 0;
  for (const text of records) {
    const record = [text.length, ...Buffer.from(text)];
    // The remainder of the record and 16 zero bits, by long division.
    let crc = 0;
    for (const bit of [...record, 0, 0].map((byte) => byte.toString(2).padStart(8, "0")).join("")) {
      crc = 2 * crc + Number(bit);
      if (crc > 0xffff) crc ^= 0x11021;
    }
    page.set([...record, crc & 255, crc >> 8], at);
    at += record.length + 2;
  }
  return page;
}

const word = (value) => Buffer.from(Int32Array.of(value).buffer);

export class BladeRfModel {
  frontEnd = new FrontEnd();
  transceiver = new Transceiver((name, value) => this.wrote(name, value));
  registers = { configuration: 0, trim: 0, pll0: 0, pll1: 0, pll2: 0, powerMonitor: 0, rxStream: 0, txStream: 0 };
  /** [name, value] of everything that has been set, in order. */
  writes = [];
  /** Messages that were sent later than they asked for. */
  lateMessages = 0;
  /** The I and Q that the converter is left with when the queue has run out. */
  lastSample = [0, 0];
  private alternate = 0;
  private loading;
  private answer;
  private queuedUpTo = 0;

  /** `fpga` is the version that runs, or null for none. `busyPolls` is how often the firmware says "not ready". */
  constructor({
    speed = 4,
    firmware = "2.4.0",
    fpga = "0.15.0",
    size = "A4",
    trim = 0x1e40,
    hasReference = true,
    busyPolls = 0,
    serial = "0123456789abcdef0123456789abcdef",
  } = {}) {
    Object.assign(this, { speed, fpga, size, hasReference, busyPolls });
    const interfaces = [[[], [0x81, 0x01, 0x82, 0x02], [], [0x02]]];
    this.descriptors = describeDevice({ vendor: 0x2cf0, product: 0x5250, speed, interfaces });
    this.strings = { 1: "Nuand", 2: "bladeRF 2.0", 3: serial, 4: `${firmware}-git-00000000` };
    this.calibration = calibrationPage([`B${size}`, `DAC${trim}`]);
    this.messageBytes = (parseFloat(firmware) >= 2.5 ? 4096 : 1024) * (speed === 4 ? 2 : 1);
  }

  /** All that decides what is sent and received. */
  get state() {
    return { ...this.registers, ...this.transceiver.settings };
  }

  setAlternate(_, alternate) {
    if (alternate > FPGA_LOAD) throw new Error(`unknown alternate setting ${alternate}`);
    if (alternate === RADIO && !this.fpga) throw new Error("the radio setting without an FPGA");
    this.alternate = alternate;
    this.answer = undefined;
    Object.assign(this.registers, { rxStream: 0, txStream: 0 });
    this.follow();
  }

  control({ requestType, request, value, index, length }) {
    if (requestType !== 0xc0) throw new Error(`unknown request type 0x${requestType.toString(16)}`);
    if (request !== 110 && length !== 4) throw new Error(`request ${request} for ${length} bytes`);
    const needs = (alternate) => {
      if (this.alternate !== alternate) throw new Error(`request ${request} in setting ${this.alternate}`);
    };
    switch (request) {
      case 1:
        return word(Number(Boolean(this.fpga)));
      case 2:
        needs(FPGA_LOAD);
        Object.assign(this, { fpga: null, loading: [] });
        return word(0);
      case 4:
      case 5:
        needs(RADIO);
        this.setRegister(request === 4 ? "rxStream" : "txStream", value);
        return word(value ? 0 : 0x44);
      case 6:
        return word(Number(this.busyPolls-- <= 0));
      case 7: // The flash chip: a Winbond W25Q32, or a W25Q128 on the largest board.
        return word(this.size === "A9" ? 0xef17 : 0xef15);
      case 110:
        needs(FLASH);
        if (length !== (this.speed === 4 ? 256 : 64)) throw new Error(`${length} bytes of the calibration page`);
        return this.calibration.subarray(index, index + length);
      default:
        throw new Error(`unknown request ${request}`);
    }
  }

  bulkOut(endpoint, data) {
    if (endpoint === 0x01) return this.transmit(data);
    if (this.alternate === FPGA_LOAD) return this.load(data);
    if (data.length !== 16) throw new Error(`a command of ${data.length} bytes`);
    if (this.answer) throw new Error("a command before the last answer was read");
    this.answer = this.command(Buffer.from(data));
  }

  bulkIn(endpoint, length, signal) {
    if (endpoint === 0x81) return this.receive(length, signal);
    const { answer } = this;
    if (!answer) throw new Error("reading an answer without a command");
    this.answer = undefined;
    return answer;
  }

  private load(data) {
    if (!this.loading) throw new Error("an image without the request to begin");
    this.loading.push(Buffer.from(data));
    const bytes = this.loading.reduce((sum, { length }) => sum + length, 0);
    if (bytes < IMAGE_BYTES[this.size] && data.length % 1024) throw new Error("a short packet within the image");
    if (bytes !== IMAGE_BYTES[this.size]) return;
    this.fpga = /^model image (\S+)\n/.exec(this.loading[0].toString("latin1", 0, 32))?.[1];
    this.loading = undefined;
  }

  private command(packet) {
    const letter = String.fromCharCode(packet[0]);
    if (letter === "N" && packet[1] === 0x81 && packet[2] >> 2 === 3)
      return packet.fill([...this.fpga.split(".").map(Number), 0][packet[2] & 3], 3, 4);
    // Emptying the queue of scheduled retunes, which is always empty here.
    if (letter === "U" && packet.readBigInt64LE(1) === -1n) return Buffer.alloc(16).fill("U", 0, 1).fill(2, 9, 10);

    const [address, dataAt] = letter === "E" ? [packet.readUInt16LE(4), 6] : [packet[4], 5];
    const value = packet[2] & 1 ? Number(packet.readBigUInt64LE(dataAt)) : undefined;
    packet.writeBigUInt64LE(BigInt(this.access(`${letter}${packet[1]}`, address, value) ?? value), dataAt);
    packet[2] |= 2;
    return packet;
  }

  /** A read has no `value`. */
  private access(target, address, value) {
    const isRead = value === undefined;
    const register = (name) => (isRead ? this.registers[name] : this.setRegister(name, value));
    if (target === "E1") return isRead ? this.transceiver.read(address) : this.transceiver.write(address, value);
    if (target === "B3") return register("trim");
    if (target === "C1") return register("configuration");
    if (target === "C3" && isRead) return this.transceiver.switches | (this.isLocked ? 1 << 19 : 0);
    if (target === "C4" && !isRead && this.registers.configuration & REFERENCE_PLL) return register(`pll${value & 3}`);
    if (target === "D0" && isRead && address < 2) return this.frontEnd.now;
    // The power monitor is set up in registers 0 and 5, and its reset bit clears itself.
    if (target === "B4" && isRead && address === 0) return this.registers.powerMonitor & 0x7fff;
    if (target === "B4" && !isRead && (address === 0 || address === 5)) return register("powerMonitor");
    throw new Error(`unknown ${isRead ? "read" : "write"} of ${target}, address ${address}`);
  }

  private get isLocked() {
    const { configuration, pll0, pll1, pll2 } = this.registers;
    const hasRatio = 10e6 * (pll1 >> 8) === 38.4e6 * (pll0 >> 2);
    return this.hasReference && configuration & REFERENCE_PLL && hasRatio && ((pll2 >> 4) & 15) === 9;
  }

  private setRegister(name, value) {
    const { registers } = this;
    if (name === "configuration" && value & ~registers.configuration & TIMESTAMPS) {
      this.frontEnd.restart();
      this.queuedUpTo = 0;
    }
    if (name === "txStream" && !value) {
      this.frontEnd.restart(this.frontEnd.now);
      this.queuedUpTo = 0;
    }
    registers[name] = value;
    if (registers.configuration & REFERENCE_PLL && registers.trim !== TRIM_DISCONNECTED)
      throw new Error("both the trim converter and the PLL drive the oscillator");
    this.wrote(name, value);
  }

  private wrote(name, value) {
    this.writes.push([name, value]);
    this.follow();
  }

  private follow() {
    const { state } = this;
    Object.assign(this.frontEnd, {
      sampleRate: state["rx.rate"],
      receiveHz: state["rx.frequency"],
      transmitHz: state["tx.frequency"],
      receiveGainDb: state["rx.gain"],
      attenuationDb: state["tx.gain"] / 1000,
      transmitterOn: Boolean(state["tx.enable"] && !state["tx.mute"]),
    });
  }

  /** Returns the samples in a message. */
  private checkStream(bytes) {
    const { configuration } = this.registers;
    if (!(configuration & TIMESTAMPS)) throw new Error("streaming without timestamps");
    if (Boolean(configuration & HIGH_SPEED_USB) !== (this.speed === 3)) throw new Error("set for the other USB speed");
    if (bytes % this.messageBytes) throw new Error(`${bytes} bytes are not whole messages`);
    return (this.messageBytes - 16) / 4;
  }

  private transmit(data) {
    const { frontEnd, messageBytes, state } = this;
    const perMessage = this.checkStream(data.length);
    if (!state.txStream || !state["tx.enable"]) throw new Error("samples for a transmitter that is not enabled");
    for (let at = 0; at < data.length; at += messageBytes) {
      const values = new Int16Array(new Uint8Array(data.subarray(at + 16, at + messageBytes)).buffer);
      if (values.some((value) => value < -2048 || value > 2047)) throw new Error("a sample of more than 12 bits");
      const wanted = Number(data.readBigUInt64LE(at + 4));
      const start = Math.max(wanted, frontEnd.now, this.queuedUpTo);
      if (wanted !== 0 && start > wanted) this.lateMessages++;
      frontEnd.write(start, scaled(values, 1 / 2048));
      this.queuedUpTo = start + perMessage;
      this.lastSample = [...values.subarray(-2)];
    }
  }

  private async receive(length, signal) {
    const { frontEnd, messageBytes } = this;
    while (!this.registers.rxStream || !this.transceiver.settings["rx.enable"]) await setTimeout(5, null, { signal });
    const perMessage = this.checkStream(length);
    const count = (length / messageBytes) * perMessage;
    // A host cannot tell samples that came just in time from late ones, so it is given a transfer to spare.
    const isTight = () => frontEnd.transmitterOn && Math.floor((this.queuedUpTo - frontEnd.now) / count) === 1;
    for (let waited = 0; frontEnd.waitsForHost && isTight() && waited < PATIENCE_MS; waited++)
      await setTimeout(1, null, { signal });

    const { sampleCount, samples } = await frontEnd.read(count, signal);
    const data = Buffer.alloc(length);
    for (let at = 0, first = 0; at < length; at += messageBytes, first += perMessage) {
      data.writeUInt32LE(0x12344321, at);
      data.writeBigUInt64LE(BigInt(sampleCount + first), at + 4);
      data.writeUInt32LE(0xfffcffff, at + 12);
      const values = new Int16Array(data.buffer, data.byteOffset + at + 16, 2 * perMessage);
      for (let i = 0; i < values.length; i++)
        values[i] = Math.max(-2048, Math.min(2047, Math.round(2048 * samples[2 * first + i])));
    }
    return data;
  }
}
