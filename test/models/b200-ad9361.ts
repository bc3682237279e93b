// An AD9361 behind its SPI port: registers, indirect tables, synthesizers, and calibrations that only take time.

const [WAIT, ALERT, DUPLEX] = [0, 5, 10];
const CALIBRATIONS = {
  0x01: "basebandDc",
  0x02: "rfDc",
  0x10: "txQuadrature",
  0x20: "rxQuadrature",
  0x40: "txFilter",
  0x80: "rxFilter",
};
/** By the register whose bit 1 starts the table's clock and whose bit 2 writes a row. */
const TABLES = {
  0x065: { name: "txFir", index: 0x060, bytes: 2, delay: 0x064 },
  0x0f5: { name: "rxFir", index: 0x0f0, bytes: 2, delay: 0x0f4 },
  0x137: { name: "gain", index: 0x130, bytes: 3, delay: 0x134 },
  0x13f: { name: "mixer", index: 0x138, bytes: 3, delay: 0x13c },
};
const SYNTHESIZERS = { rx: 0, tx: 0x40 };
/** The blocks of the register map that are known to be used. */
const WRITABLE = [
  [0x000, 0x016],
  [0x018, 0x036],
  [0x03a, 0x04e],
  [0x057, 0x057],
  [0x060, 0x081],
  [0x0a0, 0x0ae],
  [0x0ca, 0x0d7],
  [0x0f0, 0x15c],
  [0x168, 0x194],
  [0x1c0, 0x1e3],
  [0x1f8, 0x227],
  [0x231, 0x2ac],
  [0x3df, 0x3df],
  [0x3f5, 0x3f5],
];
const POLLS_WHILE_BUSY = 2;

export const hex = (address) => address.toString(16).padStart(3, "0");

export class Ad9361 {
  /** `filter` is what the receive filter's calibration finds. `tone` is the transmit test tone after reset, 0 to 3. */
  constructor({ filter = [1, 0, 43], tone = 0, locks = true } = {}) {
    Object.assign(this, { filter, tone, locks });
    this.reset();
  }

  reset() {
    /** What has been written, by address in hexadecimal. */
    this.registers = {};
    this.tables = { txFir: [], rxFir: [], gain: [], mixer: [] };
    /** { name, registers } of everything that the chip has been made to do, with the registers at that moment. */
    this.events = [];
    this.state = WAIT;
    this.attenuationDb = [0, 0];
    this.busy = undefined;
    this.delays = undefined;
  }

  at(address) {
    return this.registers[hex(address)] ?? 0;
  }

  has(name) {
    return this.events.some((event) => event.name === name);
  }

  /** The rate at the data port, or 0 while there is no clock. */
  get clockHz() {
    if (!this.has("basebandPll")) return 0;
    const fraction = (this.at(0x041) << 16) | (this.at(0x042) << 8) | this.at(0x043);
    const pllHz = 40e6 * this.at(0x044) + (40e6 * fraction) / 2088960;
    const path = this.at(0x003);
    const decimation = [1, 2, 3][(path >> 4) & 3] * (path & 8 ? 2 : 1) * (path & 4 ? 2 : 1) * [1, 1, 2, 4][path & 3];
    return pllHz / 2 ** (this.at(0x00a) & 7) / decimation;
  }

  oscillatorHz(direction) {
    const at = (address) => this.at(address + SYNTHESIZERS[direction]);
    const fraction = (at(0x235) << 16) | (at(0x234) << 8) | at(0x233);
    return 80e6 * (256 * (at(0x232) & 7) + at(0x231) + fraction / 8388593);
  }

  carrierHz(direction) {
    return this.oscillatorHz(direction) / 2 ** (1 + ((this.at(0x005) >> (direction === "tx" ? 4 : 0)) & 15));
  }

  isLocked(direction) {
    const hz = this.oscillatorHz(direction);
    return this.locks && this.has(`${direction}ChargePump`) && hz >= 6e9 && hz <= 12e9;
  }

  isRunning(direction, channel) {
    const isEnabled = this.at(direction === "tx" ? 0x002 : 0x003) & (0x40 << channel);
    return this.state === DUPLEX && Boolean(isEnabled) && this.isLocked(direction);
  }

  read(address) {
    if (this.busy?.address === address && this.busy.polls-- > 0) return this.busy.value;
    if (this.busy?.address === address) this.busy = undefined;
    const found = (index) => (this.has("rxFilter") ? this.filter[index] : 0);
    const answers = {
      0x00c: () => this.at(0x00c) | 2,
      0x00e: () => 60,
      0x016: () => 0,
      0x017: () => this.state,
      0x037: () => 0x0a,
      0x05e: () => (this.has("basebandPll") ? 0x80 : 0),
      0x0a3: () => this.registers[hex(0x0a3)] ?? this.tone << 6,
      // The bits beside these fields are set, as a driver must mask them.
      0x1e6: () => found(0) | 0x80,
      0x1eb: () => found(1) | 0xc0,
      0x1ec: () => found(2) | 0x80,
      0x244: () => (this.has("rxChargePump") ? 0x80 : 0),
      0x284: () => (this.has("txChargePump") ? 0x80 : 0),
      0x247: () => (this.isLocked("rx") ? 2 : 0),
      0x287: () => (this.isLocked("tx") ? 2 : 0),
      0x01d: () => this.at(0x01d),
      0x0fa: () => this.at(0x0fa),
    };
    if (!answers[address]) throw new Error(`unknown read of AD9361 register ${hex(address)}`);
    return answers[address]();
  }

  write(address, value) {
    if (!WRITABLE.some(([first, last]) => address >= first && address <= last))
      throw new Error(`unknown write to AD9361 register ${hex(address)}`);
    if (address === 0x000 && value & 1) return this.reset();
    if (this.busy) throw new Error(`a write to ${hex(address)} during ${this.events.at(-1).name}`);
    if (this.delays?.left > 0 && address !== this.delays.address) throw new Error("a table's row was given no time");
    if (this.delays) this.delays.left--;
    const before = this.at(address);
    this.registers[hex(address)] = value;

    if (TABLES[address]) this.writeTable(TABLES[address], before, value);
    if (address === 0x014) this.changeState(value);
    if (address === 0x016) this.calibrate(value);
    if (address === 0x03f && value & 4) this.note("basebandPll");
    if (address === 0x227) this.note("adc");
    if (address === 0x07c && value & 0x40)
      this.attenuationDb = [0x073, 0x075].map((low) => (this.at(low) + 256 * (this.at(low + 1) & 1)) / 4);
    if ((address === 0x002 || address === 0x003) && (before ^ value) & 0xc0 && this.state === DUPLEX)
      throw new Error("a channel was switched while the chip was running");
    for (const [direction, offset] of Object.entries(SYNTHESIZERS)) {
      if (address === 0x231 + offset) this.needsAlert(`${direction}Tune`);
      if (address !== 0x23d + offset || !(value & 4)) continue;
      this.needsAlert(`${direction}ChargePump`);
      this.busy = { address: 0x244 + offset, value: 0, polls: POLLS_WHILE_BUSY };
    }
  }

  private note(name) {
    this.events.push({ name, registers: { ...this.registers } });
  }

  private needsAlert(name) {
    if (this.state !== ALERT) throw new Error(`${name} while the chip is not on alert`);
    this.note(name);
  }

  private changeState(value) {
    if (!this.clockHz) throw new Error("a change of state without a clock");
    if (value & 0x20 && this.state === WAIT) throw new Error("duplex without passing through alert");
    this.state = value & 0x20 ? DUPLEX : value & 1 ? ALERT : WAIT;
  }

  private calibrate(bit) {
    const name = CALIBRATIONS[bit];
    if (!name) throw new Error(`unknown calibration ${bit}`);
    if (name.endsWith("Filter")) this.note(name);
    else this.needsAlert(name === "txQuadrature" ? name + (this.at(0x004) & 0x40 ? "B" : "A") : name);
    this.busy = { address: 0x016, value: bit, polls: POLLS_WHILE_BUSY };
  }

  private writeTable({ name, index, bytes, delay }, before, value) {
    if (before & 4 && !(value & 2)) throw new Error(`the clock of table ${name} stopped during a write`);
    if (before & 2 && !(value & 2)) this.note(`${name}Table`);
    if (!(value & 4)) return;
    if (!(before & value & 2)) throw new Error(`a write to table ${name} without its clock`);
    this.tables[name][this.at(index)] = Array.from({ length: bytes }, (_, i) => this.at(index + 1 + i));
    this.delays = { address: delay, left: 2 };
  }
}
