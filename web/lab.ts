// The main thread's half of a lab: the BTSs, the phones' layer 3 and, without a BSC, the built-in network.

import type { Carrier } from "../gsm/bands";
import type { UnitId } from "../gsm/ipa";
import { range } from "../gsm/numbers";
import { Random } from "../gsm/random";
import { type AirConditions, CALM_AIR, checkConditions } from "../worklets/interface/air";
import type { ScopeSetting } from "../worklets/interface/analyser";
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
import type { Phone } from "./phone/phone";
import { defaultPosition, MAST_SPACING_METRES, Road } from "./road";
import { Roster } from "./roster";
import { MOST_PHONES } from "./settings";
import { TimeControl } from "./time-control";
import { btsName, Trace } from "./trace/trace";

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

function planCells(
  unitIds: UnitId[],
  { cellPlans, carriers = 1 }: LabOptions,
  licensed?: Carrier,
): readonly CellPlan[] {
  const tuning = licensed && { arfcn: licensed.arfcn, band: licensed.band };
  return withCarriers(
    unitIds.map((id, index) => ({ ...defaultCell(id, index), ...cellPlans?.at(index), ...tuning })),
    carriers,
  );
}

/** Why the lab's time cannot be held, if it cannot. */
function obstacleToHolding({ radio, hasOutsidePhone, abis }: LabOptions): string | undefined {
  if (radio) return "A real radio's clock cannot be held.";
  if (hasOutsidePhone) return "An outside phone's clock would go on meanwhile.";
  return abis && "A real BSC's timers would go on meanwhile.";
}

export class Lab {
  readonly clock: FrameClock;
  readonly trace: Trace;
  readonly cells: readonly Bts[];
  readonly roster: Roster;
  readonly road: Road;
  readonly time: TimeControl;
  readonly network?: BuiltInNetwork;
  /** What the worker needs to build the other half. */
  readonly setup: EngineSetup;
  /** Sees the bursts on the air. They are too many for the trace. */
  onBurst?: (burst: SeenBurst) => void;

  private readonly probe: ProbeReader;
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
    const random = new Random(seed);
    const firstSubscriber = 1 + (options.subscriberOffset ?? 0);
    const subscribers = options.sims ?? range(options.phones).map((index) => labSubscriber(firstSubscriber + index));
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

    const licensed = options.radio?.kind === "trx" ? options.radio.licensed : undefined;
    const cellPlans = planCells(unitIds, options, licensed);
    const listed = options.radio ? range(MOST_PHONES).map((index) => labSubscriber(index + 1)) : subscribers;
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

    this.time = new TimeControl(clock, trace, obstacleToHolding(options));
    this.road = new Road(phonePositions, clock, submit);
    const register = this.network?.core.register;
    this.roster = new Roster(subscribers, { clock, trace, random, firstSubscriber, register, submit });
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

  get phones(): readonly Phone[] {
    return this.roster.phones;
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

  private start(): void {
    this.started = true;
    this.submit({ to: "air", conditions: this.air });
    for (const cell of this.cells) cell.machine.fire("start");
    for (const phone of this.phones) phone.switchOn();
  }
}
