import { expect, onTestFinished } from "vitest";
import { realNetwork } from "../../bridge/commands/lab-flags";
import { HeadlessLab } from "../../bridge/headless";
import { OML_PORT } from "../../gsm/ipa";
import { runInRealTime } from "../../worklets/pacer";
import { allIdle, allRegistered, notes, UNIT_ID } from "./lab";
import { loadPhy } from "./phy";

/** Runs a lab until the test ends: in real time, or `lab.speed` times as fast. */
export function keepRunning(lab) {
  let wanted = true;
  const running = runInRealTime(
    () => {
      for (let frames = lab.speed ?? 1; frames > 0; frames--) lab.step();
      return wanted;
    },
    () => lab.engine.noteLag(),
  );
  onTestFinished(async () => {
    wanted = false;
    await running;
    lab.stop();
  });
  return lab;
}

/** Waits until `outcome` gives something, and returns that. */
export async function until(lab, outcome) {
  let result;
  try {
    await expect.poll(async () => (result = await outcome()), { interval: 20 }).toBeTruthy();
  } catch {
    throw new Error(`Never: ${outcome}\n${notes(lab).join("\n")}`);
  }
  return result;
}

/** A lab on the BSC at 127.0.0.1, with its phones registered and idle. */
export async function liveLab({ pcu, ...options } = {}) {
  const { abis, media } = realNetwork({ bsc: { host: "127.0.0.1", port: OML_PORT } });
  const lab = new HeadlessLab(
    await loadPhy(),
    { unitId: UNIT_ID, phones: 2, seed: 1, abis, ...options },
    media,
    undefined,
    pcu,
  );
  await until(keepRunning(lab), () => allRegistered(lab) && allIdle(lab));
  return lab;
}

export async function connectLiveCall(lab) {
  const [from, to] = lab.phones;
  from.dial(to.status.msisdn);
  await until(lab, () => to.status.call?.state === "Incoming" && from.status.call?.state === "Ringing");
  // osmo-msc drops a call that is answered before both its legs are assigned.
  await until(lab, () => lab.phones.every(({ status }) => status.codec));
  to.answer();
  await until(lab, () => lab.phones.every(({ status }) => status.call?.state === "In a call"));
}
