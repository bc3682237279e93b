// A phone stack outside the lab, as small as can be. It shares no burst layout, TRXC or TRXD with the code under test.

import { decodeBroadcast } from "../../gsm/layer3/layer3";
import { createLab } from "./lab";

const TRAINING_SEQUENCE_7 = "11101111000100101110111100";
const ACCESS_START = "00111010" + "01001011011111111001100110101010001111000";
const BSIC = 63;
/** Where each SDCCH/4's block starts in the 51-multiframe. */
const SDCCH4 = { downlink: [22, 26, 32, 36], uplink: [37, 41, 47, 0] };
const CCCH_BLOCKS = [6, 12, 16];
export const DOWNLINK_KHZ = 1877000;
export const UPLINK_KHZ = 1782000;
/** LOCATION UPDATING REQUEST */
export const FIRST_MESSAGE = "05087000f110fffe30080910100000000090";

export class OutsidePeer {
  /** The last frame that it has heard. */
  fn = -1;
  /** It sends a frame's burst this many frames after it has heard that frame. */
  framesLate = 0;
  bursts = new Map();
  responses = [];

  /** `code` answers as `peers/libosmocore/coder.c` does, and `wait` lets something happen. */
  constructor({ send, code, wait }) {
    Object.assign(this, { send, code, wait });
  }

  receive(port, datagram) {
    const bytes = Buffer.from(datagram);
    if (port === "control") return void this.responses.push(bytes.toString());
    this.fn = bytes.readUInt32BE(1);
    this.bursts.set(`${this.fn}/${bytes[0]}`, { dBm: -bytes[5], soft: bytes.subarray(8) });
  }

  async until(outcome) {
    while (!outcome()) await this.wait();
  }

  async command(text) {
    this.responses = [];
    this.send("control", Buffer.from(`CMD ${text}\0`));
    await this.until(() => this.responses.length > 0);
    return this.responses[0].replace(/\0$/, "");
  }

  async switchOn() {
    for (const text of ["POWEROFF", "ECHO", `RXTUNE ${DOWNLINK_KHZ}`, `TXTUNE ${UPLINK_KHZ}`, "POWERON"]) {
      const response = await this.command(text);
      if (response !== text.replace(/^\w+/, "RSP $& 0")) throw new Error(`${text} got ${response}`);
    }
    await this.until(() => this.fn >= 0);
  }

  /** The first frame after `after` that has this place in the 51-multiframe. */
  next(place, after = this.fn - Math.min(0, this.framesLate)) {
    return after + 1 + ((((place - after - 1) % 51) + 51) % 51);
  }

  /** In hex, if it can be decoded. */
  async block(fn, tn = 0) {
    await this.until(() => this.fn > fn + 3);
    const soft = [0, 1, 2, 3].flatMap((index) => {
      const bits = this.bursts.get(`${fn + index}/${tn}`)?.soft ?? Buffer.alloc(148, 127);
      return [...bits.subarray(3, 61), ...bits.subarray(87, 145)].map((value) => 127 - value);
    });
    return /^\w{46}/.exec(await this.code(`xcch-decode ${Buffer.from(soft).toString("hex")}`))?.[0];
  }

  async broadcast(fn) {
    const hex = await this.block(fn);
    return hex && decodeBroadcast(Buffer.from(hex, "hex"));
  }

  async transmit(fn, bits) {
    await this.until(() => this.fn >= fn + this.framesLate);
    const header = Buffer.alloc(6);
    header.writeUInt32BE(fn, 1);
    this.send("data", Buffer.concat([header, Buffer.from([...bits.padEnd(148, "0")].map(Number))]));
  }

  async readSi3() {
    for (;;) {
      const message = await this.broadcast(this.next(2));
      if (message?.type === "systemInformation3") return message;
    }
  }

  /** The assignment that names this very access burst, if one comes within four multiframes. */
  async requestChannel(ra) {
    const bits = ACCESS_START + (await this.code(`rach-encode ${ra} ${BSIC}`));
    const fn = this.next(20);
    await this.transmit(fn, bits);
    for (const multiframe of [0, 1, 2, 3]) {
      for (const place of CCCH_BLOCKS) {
        const message = await this.broadcast(this.next(place, fn) + 51 * multiframe);
        const { reference } = message?.type === "immediateAssignment" ? message : {};
        if (reference?.ra === ra && reference.time.t3 === fn % 51 && reference.time.t2 === fn % 26) return message;
      }
    }
    return undefined;
  }

  /** Sends a SABM on an SDCCH/4, and returns the message in the UA, if that is in one of the next two blocks. */
  async establish({ sub }) {
    const coded = await this.code(`xcch-encode ${`013f49${FIRST_MESSAGE}`.padEnd(46, "2b")}`);
    const fn = this.next(SDCCH4.uplink[sub]);
    for (const index of [0, 1, 2, 3]) {
      const half = (number) => coded.slice(116 * index + 58 * number).slice(0, 58);
      await this.transmit(fn + index, `000${half(0)}${TRAINING_SEQUENCE_7}${half(1)}`);
    }
    for (const multiframe of [0, 1]) {
      const hex = await this.block(this.next(SDCCH4.downlink[sub], fn) + 51 * multiframe);
      if (hex?.startsWith("017349")) return hex.slice(6, 6 + FIRST_MESSAGE.length);
    }
    return undefined;
  }
}

/** A lab that takes a step whenever the peer waits, so that the peer is exactly as late as it means to be. */
export async function labWithPeer(code, options = {}) {
  const outside = { listen: (listener) => (peer.send = listener), send: (...datagram) => peer.receive(...datagram) };
  const wait = () => {
    if (lab.clock.frame > (options.startFrame ?? 0) + 10_000) throw new Error("The peer waits in vain.");
    lab.step();
  };
  const peer = new OutsidePeer({ code, wait });
  const lab = await createLab({ phones: 0, outside, ...options });
  return { lab, peer };
}
