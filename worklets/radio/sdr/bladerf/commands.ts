// Commands to the processor in the FPGA: 16 bytes out and 16 back. From Nuand's `fpga_common/include/nios_pkt_*.h`.

import { dataOf, Endpoint, type Firmware, misbehaved } from "./firmware";

const PACKET_BYTES = 16;
const WRITE = 1;
const SUCCESS = 2;

/** The letter gives the widths of address and data. Unused bytes are zero, so only the address's width matters here. */
const TARGETS = {
  clockTrim: { letter: "B", id: 3, dataAt: 5 },
  configuration: { letter: "C", id: 1, dataAt: 5 },
  frontEnd: { letter: "C", id: 3, dataAt: 5 },
  referencePll: { letter: "C", id: 4, dataAt: 5 },
  transceiver: { letter: "E", id: 1, dataAt: 6 },
} as const;
type Target = keyof typeof TARGETS;

/** What the FPGA's own AD9361 driver can be told (`bladerf2_common.h`). */
const SETTINGS = { state: 1, enable: 2, rate: 3, frequency: 4, bandwidth: 5, gainMode: 6, gain: 7, fir: 9, mute: 10 };
const CHANNELS = { receive: 0x000, transmit: 0x100, chip: 0xf00 };
const LAST_JOB_SUCCEEDED = 2;
const JOBS_WAITING = 0xff00;
const LONGEST_JOB_MS = 5000;

const LEGACY_READ = [0x4e, 0x81];
const VERSION_ADDRESS = 0x0c;

export class Commands {
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly firmware: Firmware) {}

  /** In the oldest packet format, which every image understands. */
  async fpgaVersion(): Promise<string> {
    const byte = async (index: number): Promise<number> => {
      const packet = new Uint8Array(PACKET_BYTES);
      packet.set([...LEGACY_READ, VERSION_ADDRESS + index, 0xff]);
      return (await this.exchange(packet)).getUint8(3);
    };
    return [await byte(0), await byte(1), (await byte(2)) + 256 * (await byte(3))].join(".");
  }

  read(target: Target, address = 0): Promise<number> {
    return this.access(target, 0, address, 0);
  }

  async write(target: Target, value: number, address = 0): Promise<void> {
    await this.access(target, WRITE, address, value);
  }

  /** The answer to such a write says only that it is queued. The status tells how it went. */
  async set(channel: keyof typeof CHANNELS, setting: keyof typeof SETTINGS, value: number): Promise<void> {
    await this.write("transceiver", value, CHANNELS[channel] + SETTINGS[setting]);
    let status = 0;
    const isIdle = async (): Promise<boolean> => {
      status = await this.read("transceiver", CHANNELS.chip);
      return (status & JOBS_WAITING) === 0;
    };
    if (!(await this.firmware.becomes(isIdle, LONGEST_JOB_MS)) || !(status & LAST_JOB_SUCCEEDED))
      throw misbehaved(`The bladeRF could not set its ${channel} ${setting} to ${value}.`);
  }

  private async access(target: Target, flags: number, address: number, value: number): Promise<number> {
    const { letter, id, dataAt } = TARGETS[target];
    const packet = new Uint8Array(PACKET_BYTES);
    packet.set([letter.charCodeAt(0), id, flags, 0, address & 0xff, address >> 8]);
    new DataView(packet.buffer).setBigUint64(dataAt, BigInt(value), true);
    const answer = await this.exchange(packet);
    if (answer.getUint8(0) !== packet[0] || answer.getUint8(1) !== id || !(answer.getUint8(2) & SUCCESS))
      throw misbehaved("The bladeRF's FPGA refused a command.");
    return answer.getUint32(dataAt, true);
  }

  /** One at a time, because closing may come in the middle of another request. */
  private exchange(packet: Uint8Array<ArrayBuffer>): Promise<DataView> {
    const answer = this.last.then(async () => {
      await this.firmware.send(packet);
      return dataOf(await this.firmware.usb.transferIn(Endpoint.commands, PACKET_BYTES), PACKET_BYTES);
    });
    this.last = answer.catch(() => undefined);
    return answer;
  }
}
