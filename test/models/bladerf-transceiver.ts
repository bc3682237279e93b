// The AD9361 of a bladeRF 2.0 micro, as the FPGA's processor presents it: a queue of settings, and a status.

const NAMES = {
  1: "state",
  2: "enable",
  3: "rate",
  4: "frequency",
  5: "bandwidth",
  6: "gainMode",
  7: "gain",
  9: "fir",
  10: "mute",
};
const CHANNELS = { 0: "rx", 1: "tx", 2: "rx2", 3: "tx2", 15: "chip" };
const STATUS = 0xf00;
const [OFF, ON] = [0, 1];

const afterReset = () => ({
  ...{ "rx.enable": 0, "rx.rate": 30.72e6, "rx.frequency": 2.4e9, "rx.bandwidth": 18e6, "rx.fir": 2 },
  ...{ "tx.enable": 0, "tx.rate": 30.72e6, "tx.frequency": 2.4e9, "tx.bandwidth": 18e6, "tx.fir": 0 },
  ...{ "rx.gainMode": 3, "rx.gain": 71, "tx.gain": 10_000, "tx.mute": 0 },
});

export class Transceiver {
  settings = { "chip.state": OFF, ...afterReset() };
  /** The name of a setting that fails, or that never ends. */
  failing;
  hanging;
  private job;
  private succeeded = false;

  /** `applied` is told each setting when it has taken effect. */
  constructor(private readonly applied) {}

  /** The enable bits of the front end's control word. */
  get switches() {
    return (this.settings["rx.enable"] ? 0x8002 : 0) | (this.settings["tx.enable"] ? 0x10004 : 0);
  }

  read(address) {
    if (address !== STATUS) return this.settings[this.nameOf(address)];
    // A job takes longer than the first look at the status.
    if (this.job && this.job.name !== this.hanging && this.job.looks++ > 0) this.work();
    return Number(this.settings["chip.state"] === ON) | (this.succeeded ? 2 : 0) | (this.job ? 0x100 : 0);
  }

  write(address, value) {
    if (this.job && !this.hanging) throw new Error(`a setting came before ${this.job.name} was done`);
    this.job = { name: this.nameOf(address), value, looks: 0 };
    if (!this.allows(this.job)) throw new Error(`${this.job.name} cannot be ${value} now`);
  }

  private nameOf(address) {
    const name = `${CHANNELS[address >> 8]}.${NAMES[address & 255]}`;
    if (!(name in this.settings)) throw new Error(`unknown transceiver command 0x${address.toString(16)}`);
    if (name !== "chip.state" && this.settings["chip.state"] !== ON) throw new Error(`${name} before initialising`);
    return name;
  }

  private allows({ name, value }) {
    const { settings } = this;
    const within = (least, most) => value >= least && value <= most;
    if (name === "tx.gain") return within(0, 89_750) && value % 250 === 0;
    if (name === "rx.gain")
      return settings["rx.gainMode"] === 1 && (settings["rx.frequency"] < 1.3e9 ? within(1, 77) : within(0, 71));
    const isByFour = settings["rx.fir"] === 4 && settings["tx.fir"] === 4;
    const ranges = {
      state: [0, 2],
      enable: [0, 1],
      mute: [0, 1],
      fir: [0, 4],
      gainMode: [0, 4],
      rate: [isByFour ? 520_834 : 2_083_334, 61.44e6],
      frequency: [70e6, 6e9],
      bandwidth: [200e3, 56e6],
    };
    return within(...ranges[name.split(".")[1]]);
  }

  private work() {
    const { settings, job } = this;
    const { name, value } = job;
    this.job = undefined;
    this.succeeded = name !== this.failing;
    if (!this.succeeded) return;
    if (name === "chip.state" && value !== settings[name])
      Object.assign(settings, settings[name] === OFF ? afterReset() : { "rx.enable": 0, "tx.enable": 0 });
    // Both directions share one clock.
    if (name.endsWith(".rate")) settings["rx.rate"] = settings["tx.rate"] = value;
    settings[name] = value;
    this.applied(name, value);
  }
}
