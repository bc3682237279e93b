// The radio of a phone whose layer 1 is another program: bursts on one side, and the virtual air on the other.

import { modulo } from "../../../gsm/numbers";
import { BURST_BITS } from "../../../gsm/tdma/burst";
import { frameNumber, HYPERFRAME, TIMESLOTS, UPLINK_LAG_SLOTS } from "../../../gsm/tdma/time";
import { decodeRequest, decodeSentBurst, encodeHeardBurst, type SentBurst } from "../../../gsm/trx-phone";
import { Modem } from "../../phy/modem";
import type { Bytes, Iq, Phy } from "../../phy/phy";
import { FRAME_SAMPLES, SAMPLES_PER_SYMBOL, SLOT_SAMPLES, SLOT_START, WINDOW_SAMPLES } from "../../phy/sampling";
import { SLOT_MARGIN } from "../../radio/radio";
import type { Handset, VirtualAir } from "../../radio/virtual-air";
import { BlindReceiver } from "./blind-receiver";
import type { OutsidePhoneLink } from "./link";
import { OutsideSettings } from "./settings";

/** A burst is still in time if it comes this many frames after the downlink of the same number was sent. */
const MOST_FRAMES_LATE = 8;
/** So the masts hear their uplink this much later: a frame more to hear the downlink, and one to send. */
export const UPLINK_DELAY_FRAMES = MOST_FRAMES_LATE + 2;
const MOST_FRAMES_EARLY = 51;
/** Near enough for a timing advance of 0. */
const POSITION_METRES = 150;
const FULL_POWER_DBM = 30;
/** A little above thermal noise. */
const FAINTEST_DBM = -108;

export class OutsidePhone {
  /** Its uplink bursts. */
  readonly counts = { sent: 0, outOfTime: 0 };

  private readonly radio: Handset;
  private readonly modem: Modem;
  private readonly receiver: BlindReceiver;
  private readonly settings = new OutsideSettings((hz) => this.listen(hz, this.frame - 1, 0));
  private readonly window: Iq;
  private readonly slot: Iq;
  private readonly bits: Bytes;
  /** By timeslots since frame 0, so it holds no more than the frames that are in time. */
  private readonly waiting = new Map<number, SentBurst>();

  constructor(
    phy: Phy,
    private readonly air: VirtualAir,
    private readonly link: OutsidePhoneLink,
  ) {
    this.radio = air.addHandset(POSITION_METRES);
    this.modem = new Modem(phy);
    this.receiver = new BlindReceiver(phy, this.modem);
    this.window = phy.iq(WINDOW_SAMPLES);
    this.slot = phy.iq(SLOT_SAMPLES + 2 * SLOT_MARGIN);
    this.bits = phy.bytes(BURST_BITS);
    link.listen((port, datagram) => (port === "control" ? this.onCommand(datagram) : this.onBurst(datagram)));
  }

  /** Once per frame, after the air has moved on. */
  process(): void {
    if (!this.settings.isOn) return this.waiting.clear();
    for (const [slot, burst] of this.waiting) {
      if (slot >= TIMESLOTS * this.frame) continue;
      this.waiting.delete(slot);
      this.transmit(slot, burst);
    }
    this.receive(this.frame - 1);
  }

  /** The one that is next to pass. */
  private get frame(): number {
    return this.air.now / FRAME_SAMPLES;
  }

  private onCommand(datagram: Uint8Array): void {
    const request = decodeRequest(datagram);
    if (request) this.link.send("control", this.settings.answer(request));
  }

  private onBurst(datagram: Uint8Array): void {
    const burst = decodeSentBurst(datagram);
    if (!burst || !this.settings.isOn) return;
    const earliest = this.frame - 1 - MOST_FRAMES_LATE;
    const after = modulo(burst.fn - earliest, HYPERFRAME);
    if (after > MOST_FRAMES_LATE + MOST_FRAMES_EARLY) this.counts.outOfTime++;
    else this.waiting.set(TIMESLOTS * (earliest + after) + burst.tn, burst);
  }

  private transmit(slot: number, { fn, bits, reductionDb }: SentBurst): void {
    const { uplinkHz } = this.settings.frequenciesAt(fn);
    if (uplinkHz === undefined) return;
    this.bits.set(bits);
    this.modem.modulate(this.slot, SLOT_MARGIN, this.bits.subarray(0, bits.length) as Bytes, 1);
    const start = (slot + UPLINK_LAG_SLOTS) * SLOT_SAMPLES - SAMPLES_PER_SYMBOL * this.settings.timingAdvance;
    this.radio.transmit(uplinkHz, start, this.slot, FULL_POWER_DBM - reductionDb);
    this.counts.sent++;
  }

  private receive(frame: number): void {
    const { settings, receiver } = this;
    const fn = frameNumber(frame);
    const { downlinkHz } = settings.frequenciesAt(fn);
    if (downlinkHz === undefined) return;
    for (let tn = 0; tn < TIMESLOTS; tn++) {
      const dBm = settings.listensTo[tn] ? this.listen(downlinkHz, frame, tn) : -Infinity;
      if (!(dBm >= FAINTEST_DBM)) continue;
      receiver.receive(this.window, fn, tn);
      this.link.send("data", encodeHeardBurst(fn, tn, dBm, receiver.delay, receiver.soft));
    }
  }

  /** Fills the window, and returns its level in dBm. */
  private listen(hz: number, frame: number, tn: number): number {
    this.radio.receive(hz, frame * FRAME_SAMPLES + tn * SLOT_SAMPLES - SLOT_START, this.window, WINDOW_SAMPLES);
    return this.modem.measureLevel(this.window, SLOT_START) + this.radio.fullScaleDbm;
  }
}
