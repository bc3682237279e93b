// All that is timed on our side. It is bundled once, and the same bundle runs in Node and in a Chromium worker.

import { HeadlessLab } from "../../bridge/headless";
import { framesIn } from "../../gsm/tdma/time";
import { Phy } from "../../worklets/phy/phy";
import { LoadedCell, ReplayRadio } from "./loaded-cell";
import { stages } from "./stages";
import { FRAMES, uplinkSignal } from "./uplink-signal";

export { LoadedCell, Phy, uplinkSignal };

const STAGE_MS = 15;
const BATCH = 256;

/** The default lab, with its two phones in a call: cell, network, air and phones. */
function labInCall(phy) {
  const lab = new HeadlessLab(phy, { unitId: { site: 6969, bts: 0 }, phones: 2, seed: 1 });
  const [caller, callee] = lab.phones;
  const until = (isDone) => {
    for (let frames = framesIn(20_000); !isDone(); frames--) {
      if (frames === 0) throw new Error(`The lab did not reach ${isDone}`);
      lab.step();
    }
  };
  const inCall = () => lab.phones.every(({ status }) => status.call?.state === "In a call");
  until(() => lab.phones.every(({ status }) => status.service === "Registered" && status.radioState === "idle"));
  caller.dial(callee.status.msisdn);
  until(() => callee.status.call?.state === "Incoming");
  callee.answer();
  until(inCall);
  return () => {
    for (let frame = 0; frame < FRAMES; frame++) lab.step();
    if (!inCall()) throw new Error("The call was lost");
    return FRAMES;
  };
}

function conversionAlone(phy) {
  const radio = new ReplayRadio(phy, uplinkSignal(phy, 1), false);
  radio.start({ process() {} });
  return () => (radio.play(() => {}), FRAMES);
}

/** The wall clock only decides how many calls are made. */
function repeated(stage) {
  return () => {
    let calls = 0;
    for (const end = performance.now() + STAGE_MS; performance.now() < end;)
      for (const last = calls + BATCH; calls < last; calls++) stage(calls);
    return calls;
  };
}

/** By name, a function that does some work and returns how many frames or calls that was. */
export async function createWorkloads(wasm) {
  const load = () => Phy.load(wasm);
  const [one, four] = [new LoadedCell(await load(), 1), new LoadedCell(await load(), 4)];
  return {
    "One carrier": () => one.run() + one.run() + one.run(),
    "Four carriers": () => four.run(),
    Lab: labInCall(await load()),
    Conversion: conversionAlone(await load()),
    ...Object.fromEntries(Object.entries(stages(await load())).map(([name, stage]) => [name, repeated(stage)])),
  };
}
