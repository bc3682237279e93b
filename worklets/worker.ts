// The real-time worker's entry point.

import { expose } from "comlink";
import { Engine } from "./engine";
import type { Command, RealTimeWorker } from "./interface/worker";
import { BridgeNetwork } from "./media/bridge-network";
import { runInRealTime } from "./pacer";
import { Phy } from "./phy/phy";

/** With nothing else to say, the worker still tells the time this often. */
const FRAMES_PER_TICK = 4;
/** The virtual air waits for a main thread that is this many frames behind, which bounds the events held for it. */
const MAX_UNREPORTED_FRAMES = 102;

let engine: Engine | undefined;

const worker: RealTimeWorker = {
  async run(wasm, setup, deliver, bridge) {
    const running = (engine = new Engine(await Phy.load(wasm), setup, bridge && new BridgeNetwork(bridge)));
    let reported = running.frame;
    let delivering = false;

    return new Promise<void>((_, fail) => {
      const report = async (): Promise<void> => {
        delivering = true;
        reported = running.frame;
        await deliver(running.takeReport());
        delivering = false;
      };
      runInRealTime(
        () => {
          const unreported = running.frame - reported;
          if (unreported < MAX_UNREPORTED_FRAMES) running.step();
          if (!delivering && (running.hasEvents || unreported >= FRAMES_PER_TICK)) report().catch(fail);
          return true;
        },
        () => running.noteLag(),
      ).catch(fail);
    });
  },

  submit(command: Command) {
    if (!engine) throw new Error("the worker got a command before its first report");
    engine.submit(command);
  },
};

expose(worker);
