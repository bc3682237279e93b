// The main thread's half of a lab: the BTS, the phones' layer 3 and, without a BSC, the built-in network.

import type { UnitId } from "../gsm/ipa";
import { range } from "../gsm/numbers";
import { Random } from "../gsm/random";
import { createProbeMemory, ProbeReader, type SeenBurst } from "../worklets/interface/probe";
import type { Command, EngineSetup, Report } from "../worklets/interface/worker";
import type { AbisLink } from "./abis/link";
import { Bts } from "./bts/bts";
import { FrameClock } from "./clock";
import { BuiltInNetwork } from "./network/network";
import { defaultCell, labSubscriber, type NetworkPlan, TEST_AREA } from "./network/plan";
import { Phone } from "./phone/phone";
import { Sim } from "./phone/sim";
import { Trace } from "./trace";

export interface LabOptions {
  readonly unitId: UnitId;
  readonly phones: number;
  readonly seed: number;
  /** The way to a real BSC. */
  readonly abis?: AbisLink;
  /** Changes to the built-in network. */
  readonly plan?: Partial<NetworkPlan>;
  readonly startFrame?: number;
  /** Metres from the mast. */
  readonly phonePositions?: readonly number[];
}

/** From 600 m to about 5 km, so that their timing advances differ. */
function defaultPosition(index: number): number {
  return 600 + ((1700 * index) % 4500);
}

export class Lab {
  readonly clock: FrameClock;
  readonly trace: Trace;
  readonly bts: Bts;
  readonly phones: readonly Phone[];
  readonly network?: BuiltInNetwork;
  /** What the worker needs to build the other half. */
  readonly setup: EngineSetup;
  /** Sees the bursts on the air. They are too many for the trace. */
  onBurst?: (burst: SeenBurst) => void;

  private readonly probe: ProbeReader;
  private started = false;

  constructor(options: LabOptions, submit: (command: Command) => void) {
    const { unitId, seed, startFrame = 0, phonePositions = range(options.phones).map(defaultPosition) } = options;
    const random = new Random(seed);
    const subscribers = range(options.phones).map((index) => labSubscriber(index + 1));
    const clock = (this.clock = new FrameClock(startFrame));
    const trace = (this.trace = new Trace(clock));

    this.setup = { seed: random.uint32(), startFrame, cellPositions: [0], phonePositions, probe: createProbeMemory() };
    this.probe = new ProbeReader(this.setup.probe);

    const plan = { locationArea: TEST_AREA, cells: [defaultCell(unitId)], subscribers, ...options.plan };
    const abis = options.abis ?? (this.network = new BuiltInNetwork(plan, clock, trace, random.fork()));
    this.bts = new Bts({
      index: 0,
      name: "BTS",
      unitId,
      band: "dcs1800",
      abis,
      trace,
      command: (command) => submit({ to: "cell", index: 0, command }),
    });

    this.phones = subscribers.map(
      ({ imsi, msisdn, ki }, index) =>
        new Phone({
          sim: new Sim(imsi, msisdn, ki),
          equipment: String(index + 1).padStart(14, "0"),
          clock,
          random: random.fork(),
          reporter: trace.reporter(`Phone ${index + 1}`),
          command: (command) => submit({ to: "phone", index, command }),
        }),
    );
  }

  /** Take what the worker has to say. Its first report starts the lab. */
  receive({ frame, events }: Report): void {
    this.clock.advanceTo(frame);
    if (!this.started) this.start();
    this.probe.drainBursts((burst) => this.onBurst?.(burst));
    this.probe.drainBlocks((block) =>
      this.trace.publish({ kind: "air", block, carrier: this.bts.session?.equipment.carrier }),
    );
    for (const { from, index, event } of events) {
      if (from === "cell") this.bts.onEvent(event);
      else this.phones[index].onEvent(event);
    }
  }

  stop(): void {
    this.bts.machine.fire("stop");
  }

  private start(): void {
    this.started = true;
    this.bts.machine.fire("start");
    for (const phone of this.phones) phone.switchOn();
  }
}
