// The real-time worker's entry point.

import { expose, proxy } from "comlink";
import { framesIn } from "../gsm/tdma/time";
import { Engine, type RealRadio } from "./engine";
import type { BridgeRoutes, Command, EngineSetup, RadioChoice, RealTimeWorker } from "./interface/worker";
import { BridgeNetwork } from "./media/bridge-network";
import { runInRealTime } from "./pacer";
import { BridgePcuLink } from "./packet/bridge-pcu-link";
import { BridgePhoneLink } from "./phone/outside/link";
import { Phy } from "./phy/phy";
import { browserHost } from "./radio/sdr/browser-host";
import { UsbRadio } from "./radio/sdr/usb-radio";
import { BridgeTrxLink } from "./radio/trx/bridge-trx-link";
import { TrxRadio } from "./radio/trx/trx-radio";
import { Throttle } from "./throttle";

/** With nothing else to say, the worker still tells the time this often. */
const FRAMES_PER_REPORT = 4;
/** A real radio cannot wait. After this long the page counts as lost, and the radio goes off the air. */
const FRAMES_UNTIL_PAGE_IS_LOST = framesIn(10_000);

interface Parts {
  readonly engine: Engine;
  readonly radio?: RealRadio;
}

let starting: Promise<Parts> | undefined;
let engine: Engine | undefined;

function realRadio(phy: Phy, choice: RadioChoice, carriers: number, { trx }: BridgeRoutes): RealRadio {
  if (choice.kind === "usb") return new UsbRadio(phy, browserHost, carriers);
  if (!trx) throw new Error("osmo-trx can be reached only through the bridge");
  return new TrxRadio(phy, choice, new BridgeTrxLink(trx));
}

async function build(wasm: ArrayBuffer, setup: EngineSetup, routes: BridgeRoutes): Promise<Parts> {
  const phy = await Phy.load(wasm);
  const radio = setup.radio && realRadio(phy, setup.radio, setup.carriers, routes);
  engine = new Engine(
    phy,
    setup,
    routes.rtp && new BridgeNetwork(routes.rtp),
    radio,
    routes.pcu && new BridgePcuLink(routes.pcu),
    routes.phone && new BridgePhoneLink(routes.phone),
  );
  return { engine, radio };
}

const worker: RealTimeWorker = {
  async run(wasm, setup, deliver, routes = {}) {
    const { engine, radio } = await (starting = build(wasm, setup, routes));
    /** Frames since the last report. A radio's gaps do not count. */
    let unreported = 0;
    let delivering = false;
    const throttle = new Throttle(engine.frame);

    return new Promise<void>((_, fail) => {
      const report = async (): Promise<void> => {
        delivering = true;
        unreported = 0;
        const { frame } = engine;
        throttle.answered(frame, await deliver(engine.takeReport()));
        delivering = false;
      };
      const afterFrame = (): boolean => {
        const isDue = engine.hasEvents || unreported >= FRAMES_PER_REPORT || !throttle.isRealTime;
        if (isDue && !delivering) report().catch(fail);
        else unreported++;
        return !radio || unreported < FRAMES_UNTIL_PAGE_IS_LOST;
      };
      const stepAir = (): boolean => {
        for (let frames = throttle.framesDue(engine.frame); frames > 0; frames--) engine.step();
        return afterFrame();
      };
      (radio ? radio.run(afterFrame) : runInRealTime(stepAir, () => throttle.isRealTime && engine.noteLag())).then(
        () => fail(new Error("The page stopped responding, so the radio went off the air. Reload the page.")),
        fail,
      );
    });
  },

  submit(command: Command) {
    if (engine) engine.submit(command);
    else void starting?.then((parts) => parts.engine.submit(command));
  },

  async usbRadio() {
    const radio = (await starting)?.radio;
    if (!(radio instanceof UsbRadio)) throw new Error("this lab has no USB radio");
    return proxy(radio);
  },

  async trxRadio() {
    const radio = (await starting)?.radio;
    if (!(radio instanceof TrxRadio)) throw new Error("this lab has no osmo-trx");
    return proxy(radio);
  },
};

expose(worker);
