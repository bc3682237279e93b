import { Transceiver } from "./cell/transceiver";
import { ProbeWriter } from "./interface/probe";
import type { Command, EngineSetup, Report, WorkerEvent } from "./interface/worker";
import { PhoneModem } from "./phone/phone-modem";
import type { Phy } from "./phy/phy";
import { FRAME_SAMPLES } from "./phy/sampling";
import { type Handset, VirtualAir } from "./radio/virtual-air";

/** Everything that has a frame deadline. The page runs it in a worker, and Node on its only thread. */
export class Engine {
  readonly air: VirtualAir;
  readonly handsets: readonly Handset[];
  private readonly cells: readonly Transceiver[];
  private readonly phones: readonly PhoneModem[];
  private events: WorkerEvent[] = [];

  constructor(phy: Phy, setup: EngineSetup) {
    this.air = new VirtualAir(phy, setup.seed, setup.startFrame * FRAME_SAMPLES);
    this.cells = setup.cellPositions.map((position, index) => {
      const probe = new ProbeWriter(setup.probe, index);
      return new Transceiver(phy, this.air.addMast(position), probe, (event) =>
        this.events.push({ from: "cell", index, event }),
      );
    });
    this.handsets = setup.phonePositions.map((position) => this.air.addHandset(position));
    this.phones = this.handsets.map(
      (handset, index) => new PhoneModem(phy, handset, (event) => this.events.push({ from: "phone", index, event })),
    );
  }

  get frame(): number {
    return this.air.now / FRAME_SAMPLES;
  }

  get hasEvents(): boolean {
    return this.events.length > 0;
  }

  /** One frame of air time. */
  step(): void {
    this.air.step();
    for (const phone of this.phones) phone.process(this.air.now);
  }

  submit(command: Command): void {
    if (command.to === "cell") this.cells[command.index].obey(command.command);
    else this.phones[command.index].obey(command.command);
  }

  takeReport(): Report {
    const report = { frame: this.frame, events: this.events };
    this.events = [];
    return report;
  }
}
