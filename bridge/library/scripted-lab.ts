import { framesIn } from "../../gsm/tdma/time";
import { runInRealTime } from "../../worklets/pacer";
import { type HeadlessLab, runFlatOut } from "../headless";
import type { AbisEvent, CellStatus, Lab, Phone } from "./api";

const DEFAULT_SECONDS = 30;

/** A lab whose time a program lets pass: flat out on the built-in network, and in real time on a real BSC. */
export class ScriptedLab implements Lab {
  private isRunning = false;
  private isStopped = false;

  constructor(private readonly lab: HeadlessLab) {}

  get frame(): number {
    return this.lab.clock.frame;
  }

  get cells(): CellStatus[] {
    return this.lab.cells.map(({ machine, problem }) => ({
      inService: machine.state === "inService",
      problem: problem?.cause,
    }));
  }

  get phones(): readonly Phone[] {
    return this.lab.phones;
  }

  onAbis(listener: (event: AbisEvent) => void): () => void {
    return this.lab.trace.subscribe((event) => event.kind === "abis" && listener(event));
  }

  async runUntil<Outcome>(outcome: () => Outcome | false | undefined, seconds = DEFAULT_SECONDS): Promise<Outcome> {
    let result = outcome();
    if (!result) await this.run(seconds, () => !(result = outcome()));
    if (result) return result;
    if (this.isStopped) throw new Error("the lab was stopped");
    const problems = this.cells.flatMap(({ problem }) => problem ?? []);
    throw new Error([`it did not happen within ${seconds} s of air time.`, ...problems].join(" "));
  }

  runFor(seconds: number): Promise<void> {
    return this.run(seconds, () => true);
  }

  stop(): void {
    this.isStopped = true;
    this.lab.stop();
  }

  private async run(seconds: number, goesOn: () => boolean): Promise<void> {
    if (!(seconds > 0)) throw new RangeError("seconds must be above 0");
    if (this.isStopped) throw new Error("the lab was stopped");
    if (this.isRunning) throw new Error("the lab is already running: await the last call first");
    const { lab } = this;
    let framesLeft = framesIn(1000 * seconds);
    const step = (): boolean => {
      if (this.isStopped) return false;
      lab.step();
      return goesOn() && --framesLeft > 0;
    };
    this.isRunning = true;
    try {
      await (lab.network ? runFlatOut(step) : runInRealTime(step, () => lab.engine.noteLag()));
    } finally {
      this.isRunning = false;
    }
  }
}
