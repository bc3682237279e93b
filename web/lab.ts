// The main thread's half of a lab: the BTSs, the phones' layer 3 and, without a BSC, the built-in network.

import type { Carrier } from "../gsm/bands";
import type { UnitId } from "../gsm/ipa";
import { range } from "../gsm/numbers";
import { Random } from "../gsm/random";
import { type AirConditions, CALM_AIR, checkConditions } from "../worklets/interface/air";
import type { ScopeSetting } from "../worklets/interface/analyser";
import { type Journey, positionAt } from "../worklets/interface/journey";
import { createProbeMemory, ProbeReader, type SeenBurst } from "../worklets/interface/probe";
import type { Command, EngineSetup, RadioChoice, Report } from "../worklets/interface/worker";
import type { AbisLink } from "./abis/link";
import { Bts } from "./bts/bts";
import { FrameClock } from "./clock";
import { BuiltInNetwork } from "./network/network";
import {
  type CellPlan,
  defaultCell,
  defaultPlan,
  labSubscriber,
  type NetworkPlan,
  type Subscriber,
  withCarriers,
} from "./network/plan";
import { Phone } from "./phone/phone";
import { Sim } from "./phone/sim";
import { MOST_PHONES } from "./settings";
import { TimeControl } from "./time-control";
import { btsName, Trace } from "./trace";

export interface LabOptions {
  /** The first cell's. The second's BTS number is the next. */
  readonly unitId: UnitId;
  readonly cells?: number;
  /** TRXs in each cell. */
  readonly carriers?: number;
  /** Changes to the built-in network's cells. A real BSC's ARFCN is taken to be in their band. */
  readonly cellPlans?: readonly Partial<CellPlan>[];
  readonly phones: number;
  readonly seed: number;
  /** The way to a real BSC. */
  readonly abis?: AbisLink;
  readonly hasOutsidePhone?: boolean;
  /** A real radio serves one cell and no simulated phones. */
  readonly radio?: RadioChoice;
  /** Changes to the built-in network. */
  readonly plan?: Partial<NetworkPlan>;
  /** What the phones' SIMs hold, if not the lab's own subscriptions. */
  readonly sims?: readonly Subscriber[];
  /** Phone `n` has the lab's subscription `n` plus this. */
  readonly subscriberOffset?: number;
  readonly conditions?: Partial<AirConditions>;
  /** The phones attach to GPRS and keep pinging this address. */
  readonly ping?: string;
  readonly startFrame?: number;
  /** The time of frame 0, in milliseconds since 1970. */
  readonly epochMs?: number;
  /** Metres along the road from the first mast. */
  readonly phonePositions?: readonly number[];
}

export const MAST_SPACING_METRES = 6000;
/** Far faster than any car, so that nobody has to wait for a handover. */
export const DEFAULT_METRES_PER_SECOND = 300;
export const LONGEST_ROAD_METRES = 500_000;

/** From 600 m to about 5 km, so that their timing advances differ. */
export function defaultPosition(index: number): number {
  return 600 + ((1700 * index) % 4500);
}

export class Lab {
  readonly clock: FrameClock;
  readonly trace: Trace;
  readonly cells: readonly Bts[];
  /** Those that were removed keep their places. */
  readonly phones: Phone[] = [];
  readonly time: TimeControl;
  readonly network?: BuiltInNetwork;
  /** What the worker needs to build the other half. */
  readonly setup: EngineSetup;
  /** Sees the bursts on the air. They are too many for the trace. */
  onBurst?: (burst: SeenBurst) => void;

  private readonly probe: ProbeReader;
  private readonly journeys: (Journey | undefined)[] = [];
  private readonly positions: number[];
  private readonly removed = new Set<number>();
  private readonly random: Random;
  private readonly firstSubscriber: number;
  private air: AirConditions;
  private started = false;

  constructor(
    options: LabOptions,
    private readonly submit: (command: Command) => void,
  ) {
    const {
      unitId,
      cells = 1,
      carriers = 1,
      seed,
      startFrame = 0,
      epochMs = 0,
      phonePositions = range(options.phones).map(defaultPosition),
    } = options;
    this.air = checkConditions({ ...CALM_AIR, ...options.conditions });
    const random = (this.random = new Random(seed));
    this.firstSubscriber = 1 + (options.subscriberOffset ?? 0);
    const subscribers =
      options.sims ?? range(options.phones).map((index) => labSubscriber(this.firstSubscriber + index));
    const unitIds = range(cells).map((index) => ({ ...unitId, bts: (unitId.bts + index) % 256 }));
    const clock = (this.clock = new FrameClock(startFrame));
    const trace = (this.trace = new Trace(clock));

    const cellPositions = unitIds.map((_, index) => index * MAST_SPACING_METRES);
    this.setup = {
      radio: options.radio,
      seed: random.uint32(),
      carriers,
      startFrame,
      cellPositions,
      phonePositions,
      probe: createProbeMemory(),
    };
    this.probe = new ProbeReader(this.setup.probe);

    const listed = options.radio ? range(MOST_PHONES).map((index) => labSubscriber(index + 1)) : subscribers;
    const licensed = options.radio?.kind === "trx" ? options.radio.licensed : undefined;
    const tuning = licensed && { arfcn: licensed.arfcn, band: licensed.band };
    const cellPlans = withCarriers(
      unitIds.map((id, index) => ({
        ...defaultCell(id, index),
        ...options.cellPlans?.at(index),
        ...tuning,
      })),
      carriers,
    );
    const plan = { ...defaultPlan(cellPlans, listed), ...options.plan };
    const abis =
      options.abis ??
      (this.network = new BuiltInNetwork(plan, {
        clock,
        trace,
        epochMs,
        random: random.fork(),
        gateway: (command) => submit({ to: "gateway", command }),
      }));

    const obstacle = options.radio
      ? "A real radio's clock cannot be held."
      : options.hasOutsidePhone
        ? "An outside phone's clock would go on meanwhile."
        : options.abis && "A real BSC's timers would go on meanwhile.";
    this.time = new TimeControl(clock, trace, obstacle);
    this.positions = [...phonePositions];
    for (const subscriber of subscribers) this.makePhone(subscriber);
    for (const phone of this.phones) phone.ping(options.ping);
    this.cells = unitIds.map(
      (id, index) =>
        new Bts({
          index,
          name: btsName(index),
          unitId: id,
          band: cellPlans[index].band ?? "dcs1800",
          licensed,
          carriers,
          isVirtual: !options.radio,
          abis,
          trace,
          clock,
          random: random.fork(),
          command: (command, trx) => submit({ to: "cell", index, trx, command }),
        }),
    );
  }

  /** Take what the worker has to say. Its first report starts the lab. */
  receive({ frame, events }: Report): void {
    this.clock.advanceTo(frame);
    if (!this.started) this.start();
    this.probe.drainBursts((burst) => this.onBurst?.(burst));
    this.probe.drainBlocks((block) =>
      this.trace.publish({
        kind: "air",
        block,
        carrier: this.cells[block.cell].session?.equipment.trxs[block.trx ?? 0].carrier,
      }),
    );
    for (const happening of events) {
      if (happening.from === "cell") this.cells[happening.index].onEvent(happening.event, happening.trx);
      else this.phones[happening.index].onEvent(happening.event);
    }
  }

  /** The indices of the phones that have not been removed. */
  get presentPhones(): number[] {
    return range(this.phones.length).filter((index) => !this.removed.has(index));
  }

  /** Switches on one that was removed, or else a new one with a lab SIM, which the built-in network then lists. */
  addPhone(): void {
    const index = Math.min(...this.removed, this.phones.length);
    if (index === MOST_PHONES) throw new RangeError(`The lab holds at most ${MOST_PHONES} phones.`);
    if (!this.removed.delete(index)) {
      const listed = this.network?.core.register.entries.map(({ subscriber }) => subscriber) ?? [];
      const isTaken = ({ imsi, msisdn }: Subscriber): boolean =>
        [...this.phones.map(({ status }) => status), ...listed].some((it) => it.imsi === imsi || it.msisdn === msisdn);
      let number = this.firstSubscriber + index;
      while (isTaken(labSubscriber(number))) number++;
      this.network?.core.register.list(labSubscriber(number));
      this.positions.push(defaultPosition(index));
      this.submit({ to: "newPhone", position: this.positions[index] });
      this.makePhone(labSubscriber(number));
    }
    this.phones[index].switchOn();
  }

  removePhone(index: number): void {
    this.phones[index].switchOff();
    this.removed.add(index);
  }

  /** Has the worker keep samples for the analyser, or stop. */
  setScope(setting: ScopeSetting | undefined): void {
    this.submit({ to: "scope", setting });
  }

  /** The cell that a phone is camped on or connected to. */
  cellOf(phone: number): number | undefined {
    const { carrier } = this.phones[phone].status;
    const cell = this.cells.findIndex(({ session }) => carrier && session?.equipment.carrier?.arfcn === carrier.arfcn);
    return cell < 0 ? undefined : cell;
  }

  /** The TRX of a phone's dedicated channel. */
  trxOf(phone: number): number | undefined {
    const { channel, tuning } = this.phones[phone].status;
    const cell = this.cellOf(phone);
    return channel && tuning && cell !== undefined
      ? this.cells[cell].session?.equipment.trxAt(channel.tn, tuning)
      : undefined;
  }

  /** In metres along the road. */
  positionOf(phone: number): number {
    const journey = this.journeys.at(phone);
    return journey ? positionAt(journey, this.clock.frame) : this.positions[phone];
  }

  drive(phone: number, to: number, metresPerSecond = DEFAULT_METRES_PER_SECOND): void {
    if (!(Math.abs(to) <= LONGEST_ROAD_METRES))
      throw new RangeError(`The road runs ${LONGEST_ROAD_METRES / 1000} km to each side of the first mast.`);
    if (!(metresPerSecond > 0)) throw new RangeError("The speed must be above zero.");
    const journey = { from: this.positionOf(phone), to, startFrame: this.clock.frame, metresPerSecond };
    this.journeys[phone] = journey;
    this.submit({ to: "road", index: phone, journey });
  }

  get conditions(): AirConditions {
    return this.air;
  }

  /** A value out of range throws a RangeError, and nothing changes. */
  setConditions(changes: Partial<AirConditions>): void {
    this.air = checkConditions({ ...this.air, ...changes });
    if (this.started) this.submit({ to: "air", conditions: this.air });
  }

  /** Brings the first cell up afresh on this carrier. A real BSC keeps its own ARFCN, which is then taken to be in this band. */
  retune(carrier: Carrier): void {
    const [cell] = this.cells;
    cell.machine.fire("stop");
    cell.context.band = carrier.band;
    this.network?.retune(carrier);
    cell.machine.fire("start");
  }

  stop(): void {
    for (const cell of this.cells) cell.machine.fire("stop");
  }

  private makePhone(subscriber: Subscriber): void {
    const index = this.phones.length;
    this.phones[index] = new Phone({
      sim: new Sim(subscriber),
      equipment: String(index + 1).padStart(14, "0"),
      clock: this.clock,
      random: this.random.fork(),
      reporter: this.trace.reporter(`Phone ${index + 1}`),
      command: (command) => this.submit({ to: "phone", index, command }),
    });
  }

  private start(): void {
    this.started = true;
    this.submit({ to: "air", conditions: this.air });
    for (const cell of this.cells) cell.machine.fire("start");
    for (const phone of this.phones) phone.switchOn();
  }
}
