// A lab's simulated phones, as they come and go.

import { range } from "../gsm/numbers";
import type { Random } from "../gsm/random";
import type { Command } from "../worklets/interface/worker";
import type { FrameClock } from "./clock";
import type { Register } from "./network/core/register";
import { labSubscriber, type Subscriber } from "./network/plan";
import { Phone } from "./phone/phone";
import { Sim } from "./phone/sim";
import { defaultPosition } from "./road";
import { MOST_PHONES } from "./settings";
import type { Trace } from "./trace/trace";

export interface RosterSurroundings {
  readonly clock: FrameClock;
  readonly trace: Trace;
  readonly random: Random;
  /** The number of the lab's subscription for its first phone. */
  readonly firstSubscriber: number;
  /** The built-in network's. */
  readonly register?: Register;
  readonly submit: (command: Command) => void;
}

export class Roster {
  /** Those that were removed keep their places. */
  readonly phones: Phone[] = [];
  private readonly removed = new Set<number>();

  constructor(
    sims: readonly Subscriber[],
    private readonly lab: RosterSurroundings,
  ) {
    for (const subscriber of sims) this.makePhone(subscriber);
  }

  /** The indices of the phones that have not been removed. */
  get present(): number[] {
    return range(this.phones.length).filter((index) => !this.removed.has(index));
  }

  /** Switches on one that was removed, or else a new one with a lab SIM, which the built-in network then lists. */
  add(): void {
    const index = Math.min(...this.removed, this.phones.length);
    if (index === MOST_PHONES) throw new RangeError(`The lab holds at most ${MOST_PHONES} phones.`);
    if (!this.removed.delete(index)) {
      const subscriber = this.freeSubscriber(index);
      this.lab.register?.list(subscriber);
      this.lab.submit({ to: "newPhone", position: defaultPosition(index) });
      this.makePhone(subscriber);
    }
    this.phones[index].switchOn();
  }

  remove(index: number): void {
    this.phones[index].switchOff();
    this.removed.add(index);
  }

  private freeSubscriber(index: number): Subscriber {
    const listed = this.lab.register?.entries.map(({ subscriber }) => subscriber) ?? [];
    const taken = [...this.phones.map(({ status }) => status), ...listed];
    for (let number = this.lab.firstSubscriber + index; ; number++) {
      const own = labSubscriber(number);
      if (!taken.some(({ imsi, msisdn }) => imsi === own.imsi || msisdn === own.msisdn)) return own;
    }
  }

  private makePhone(subscriber: Subscriber): void {
    const { clock, trace, random, submit } = this.lab;
    const index = this.phones.length;
    this.phones[index] = new Phone({
      sim: new Sim(subscriber),
      equipment: String(index + 1).padStart(14, "0"),
      clock,
      random: random.fork(),
      reporter: trace.reporter(`Phone ${index + 1}`),
      command: (command) => submit({ to: "phone", index, command }),
    });
  }
}
