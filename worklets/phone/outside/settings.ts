// What an outside phone has set with its commands.

import { range } from "../../../gsm/numbers";
import { type Hopping, hopIndex } from "../../../gsm/tdma/hopping";
import { TIMESLOTS } from "../../../gsm/tdma/time";
import { encodeResponse, type PhoneRequest } from "../../../gsm/trx-phone";

const DONE = 0;
const REFUSED = 1;
const MOST_HOPPING_CARRIERS = 64;

interface Frequencies {
  downlinkHz?: number;
  uplinkHz?: number;
}

function within(value: number, lowest: number, highest: number): boolean {
  return value >= lowest && value <= highest;
}

function isFrequency(kHz: number): boolean {
  return within(kHz, 380_000, 2_000_000);
}

export class OutsideSettings {
  isOn = false;
  /** In symbols. */
  timingAdvance = 0;
  /** Timeslot 0 is always listened to: it has the SCH, and the phone's clock. */
  readonly listensTo = range(TIMESLOTS).map((tn) => tn === 0);

  private readonly fixed: Frequencies = {};
  private hopping?: Hopping & { readonly carriers: readonly Frequencies[] };

  /** `measure` gives the level on a frequency, in dBm. */
  constructor(private readonly measure: (hz: number) => number) {}

  frequenciesAt(fn: number): Readonly<Frequencies> {
    return this.hopping ? this.hopping.carriers[hopIndex(this.hopping, fn)] : this.fixed;
  }

  answer(request: PhoneRequest): Uint8Array {
    const { verb, values } = request;
    // Its status is the version that will be spoken.
    if (verb === "SETFORMAT" && values.length === 1) return encodeResponse(request, 0);
    if (verb === "MEASURE" && values.length === 1 && isFrequency(values[0]))
      return encodeResponse(request, DONE, Math.round(this.measure(1000 * values[0])));
    return encodeResponse(request, this.obey(request) ? DONE : REFUSED);
  }

  private obey({ verb, values }: PhoneRequest): boolean {
    const [first, second] = values;
    if (verb === "SETFH") return this.hop(values);
    switch (`${verb}/${values.length}`) {
      case "ECHO/0":
        return true;
      case "POWERON/0":
        this.isOn = this.frequenciesAt(0).downlinkHz !== undefined;
        return this.isOn;
      case "POWEROFF/0":
        this.isOn = false;
        this.hopping = undefined;
        this.timingAdvance = 0;
        this.listensTo.fill(false, 1);
        return true;
      case "RXTUNE/1":
      case "TXTUNE/1":
        if (!isFrequency(first)) return false;
        this.hopping = undefined;
        this.fixed[verb === "RXTUNE" ? "downlinkHz" : "uplinkHz"] = 1000 * first;
        return true;
      case "SETSLOT/2":
        if (!within(first, 0, TIMESLOTS - 1)) return false;
        this.listensTo[first] = first === 0 || second !== 0;
        return true;
      case "SETTA/1":
        if (!within(first, -128, 127)) return false;
        this.timingAdvance = first;
        return true;
      default:
        return false;
    }
  }

  /** After the two numbers come the mobile allocation's downlink and uplink frequencies, in pairs. */
  private hop([hsn, maio, ...kHz]: readonly number[]): boolean {
    const count = kHz.length / 2;
    if (!Number.isInteger(count) || !within(count, 1, MOST_HOPPING_CARRIERS)) return false;
    if (!within(hsn, 0, 63) || !within(maio, 0, 63) || !kHz.every(isFrequency)) return false;
    const carriers = range(count).map((at) => ({ downlinkHz: 1000 * kHz[2 * at], uplinkHz: 1000 * kHz[2 * at + 1] }));
    this.hopping = { hsn, maio, arfcns: range(count), carriers };
    return true;
  }
}
