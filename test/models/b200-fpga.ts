// A USRP's FPGA from its reset on: the registers of the board and of each radio, and what they do to the front end.

import { halves, parseHeader, statusPacket, Streams } from "./b200-streams";

const [BOARD, FIRST_RADIO, SECOND_RADIO] = [0x40, 0x10, 0x20];
const READBACK = 32;
const span = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const BOARD_REGISTERS = [8, 9, 10, 16, READBACK, 48];
const RADIO_REGISTERS = [
  ...[...span(12, 17), 21, 22, READBACK, 64, 66, 67, 96, 97, 98, 100, 101, ...span(128, 130), 136, 138],
  ...[...span(144, 147), ...span(184, 186), ...span(200, 205)],
];
const [RESET_CHIP, SWAP_SIDES] = [1 << 2, 1 << 8];
const [AMPLIFIER, RX2_SOCKET, TRANSMIT_SOCKET] = [0x80, 0x40, 0x20];
const NO_GPS = 0x83;
/** By select line: the clock's edges and the length. */
const SPI_FORMATS = { 1: 0x98000001, 2: 0x58000002 };
/** 10 kHz. The ADF4001's lines are slow, and what comes faster is taken to be lost. */
const SLOW_DIVIDER = 4999;

export class Fpga {
  board = {};
  radios = [{}, {}];
  replies = [];
  private spiAnswer = 0;

  /** `hardware` has `chip`, `frontEnd`, `latches` of the ADF4001, `hasReference` and `product`. */
  constructor(
    private readonly hardware,
    readonly version,
  ) {
    this.streams = new Streams(hardware.frontEnd, this);
  }

  get radio() {
    return this.radios[0];
  }

  get ticksPerSample() {
    const rate = this.radio[146] ?? 1;
    return (rate & 0xff) * (rate & 0x100 ? 2 : 1) * (rate & 0x200 ? 2 : 1);
  }

  get ticks() {
    return this.hardware.frontEnd.now * this.ticksPerSample;
  }

  get isListening() {
    const { chip, product } = this.hardware;
    return chip.isRunning("rx", product.channel) && Boolean(this.switches & RX2_SOCKET);
  }

  /** Of side A, while both directions stream. */
  private get switches() {
    const drivesSideA = Boolean(this.board[16] & SWAP_SIDES) === (this.hardware.product.channel === 1);
    return drivesSideA ? (this.radio[15] ?? 0) : 0;
  }

  private get isLockedToReference() {
    const { latches, hasReference, product } = this.hardware;
    if (product.isMini) return hasReference && Boolean(this.board[16] & 1);
    const hasRatio = 10 * (latches[1] >> 8) === 40 * (latches[0] >> 2);
    return hasReference && hasRatio && !(this.board[16] & 1) && (latches[2] & 0x1f0) === 0x090;
  }

  command(data) {
    const { flags, sequence, stream } = parseHeader(data);
    if (flags !== 8 || data.length !== 16) throw new Error("not a plain command");
    if (this.replies.length > 64) throw new Error("the answers are not being read");
    const [register, value] = [data.readUInt32LE(8), data.readUInt32LE(12)];
    const answer = stream === BOARD ? this.setBoard(register, value) : this.setRadio(stream, register, value);
    this.replies.push(statusPacket(sequence, stream << 16, 0, answer));
    this.follow();
  }

  follow() {
    const { chip, frontEnd, product } = this.hardware;
    const shift = (register) => ((this.radio[register] | 0) / 2 ** 32) * chip.clockHz;
    const isConnected = Boolean(this.switches & AMPLIFIER && this.switches & TRANSMIT_SOCKET);
    Object.assign(frontEnd, {
      sampleRate: this.radio[146] && chip.clockHz ? chip.clockHz / this.ticksPerSample : frontEnd.sampleRate,
      receiveHz: chip.carrierHz("rx") - shift(144),
      transmitHz: chip.carrierHz("tx") + shift(184),
      receiveGainDb: chip.at(product.channel ? 0x10c : 0x109),
      attenuationDb: chip.attenuationDb[product.channel],
      transmitterOn: isConnected && chip.isRunning("tx", product.channel),
    });
  }

  private setBoard(register, value) {
    const { chip, product } = this.hardware;
    if (!BOARD_REGISTERS.includes(register)) throw new Error(`unknown board register ${register}`);
    this.board[register] = value;
    if (register === 10) this.shiftOut(value >>> 8);
    if (register === 16 && value & RESET_CHIP) chip.reset();
    return [
      [0xace0ba5e, this.version << 16],
      [0, this.spiAnswer],
      [(product.radios << 8) | NO_GPS, Number(this.isLockedToReference)],
      [0, 2 * chip.isLocked("rx") + chip.isLocked("tx")],
    ][this.board[READBACK] ?? 0];
  }

  private shiftOut(word) {
    const { chip, latches, product } = this.hardware;
    const { 8: divider, 9: format, 16: pins } = this.board;
    const select = format & 0xffffff;
    if (SPI_FORMATS[select] !== format || !divider) throw new Error("a wrong SPI set-up");
    if (select === 2 && product.isMini) throw new Error("a mini has no ADF4001");
    if (select === 2) return void (divider >= SLOW_DIVIDER && (latches[word & 3] = word));
    if (pins & RESET_CHIP) throw new Error("the AD9361 is held in reset");
    const address = (word >> 8) & 0x7fff;
    if (word >> 23) chip.write(address, word & 0xff);
    else this.spiAnswer = 0xa5a500 | chip.read(address);
  }

  private setRadio(stream, register, value) {
    const { chip, frontEnd, product } = this.hardware;
    const index = [FIRST_RADIO, SECOND_RADIO].slice(0, product.radios).indexOf(stream);
    if (index < 0) throw new Error(`unknown stream ${stream}`);
    if (!chip.clockHz) throw new Error("a command for a radio that has no clock");
    if (!RADIO_REGISTERS.includes(register)) throw new Error(`unknown radio register ${register}`);
    const radio = this.radios[index];
    radio[register] = value;
    if (index === 0 && register === 64) this.streams.expectedSequence = 0;
    if (index === 0 && register === 98) this.streams.order(radio[96], 2 ** 32 * radio[97] + value);
    if (register === 130 && (radio[128] || radio[129] || frontEnd.now))
      throw new Error("the time is set while it runs");
    const idle = radio[22] ?? 0;
    const answers = { 0: [0, radio[21]], 1: halves(this.ticks), 3: [idle, chip.at(0x3f5) & 1 ? idle : 0], 4: [0, 0] };
    return answers[radio[READBACK] ?? 0];
  }
}
