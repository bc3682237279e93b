// Starts a lab in the browser: its main-thread half here, and the other in the real-time worker.

import { proxy, wrap } from "comlink";
import * as v from "valibot";
import wasmUrl from "../../build/phy.wasm?url";
import { type BridgeAccess, SETTINGS_PATH } from "../../worklets/interface/bridge";
import type { Pace } from "../../worklets/interface/pace";
import type { RealTimeWorker, Report } from "../../worklets/interface/worker";
import { BridgeLink } from "../abis/bridge-link";
import { labOptions, withOverrides } from "../config/lab-options";
import { feedGsmtap } from "../trace/gsmtap-feed";
import { Lab } from "../lab";
import { DEFAULT_SEED, LabSettings } from "../settings";
import { fetchPart } from "./fetch-part";
import { ensureSharedMemory } from "./offline/install";
import { TrxControls } from "./radio/trx-controls.svelte";
import { UsbControls } from "./radio/usb-controls.svelte";
import { takeTabsSeat } from "./seat";
import { loadPageSettings, warningsAbout } from "./settings/page-settings";

function bridgeAccess(): BridgeAccess {
  const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? "";
  if (!/^[\w-]+$/.test(token))
    throw new Error("This address lacks the bridge's token. Open the whole address that `webbts serve` printed.");
  return { url: location.origin.replace(/^http/, "ws"), token };
}

export interface RunningLab {
  readonly lab: Lab;
  readonly usb?: UsbControls;
  readonly trx?: TrxControls;
}

/** `fail` is called if the lab stops later. */
export async function startLab(fail: (error: unknown) => void): Promise<RunningLab> {
  // A restarted bridge's address differs only in its fragment, which by itself would not load the page again.
  addEventListener("hashchange", () => location.reload());
  const [settingsFile, wasmFile] = await Promise.all([fetchPart(SETTINGS_PATH), fetchPart(wasmUrl)]);
  await ensureSharedMemory(settingsFile);
  const flags = v.parse(LabSettings, await settingsFile.json());
  let onSeatLost = fail;
  const seat = flags.isClassroom ? await takeTabsSeat(bridgeAccess(), (error) => onSeatLost(error)) : undefined;
  const settings = { ...flags, ...(seat && { unitId: seat.unitId, cells: seat.cells }) };
  const bridge = settings.bsc ? { ...bridgeAccess(), ticket: seat?.ticket } : undefined;
  const abis = bridge && new BridgeLink(settings.bsc ?? "", bridge);
  const routes = {
    rtp: bridge,
    trx: settings.trx && bridgeAccess(),
    pcu: settings.hasPcu ? bridge : undefined,
    phone: settings.hasOutsidePhone ? bridgeAccess() : undefined,
  };

  const page = await loadPageSettings(settings, () => bridgeAccess().token);
  const radio = settings.trx ?? (page.file.radio.kind === "usb" ? ({ kind: "usb" } as const) : undefined);
  // Real handsets must not be given challenges that anyone can foresee.
  const seed = radio ? crypto.getRandomValues(new Uint32Array(1))[0] : DEFAULT_SEED;

  const thread = new Worker(new URL("../../worklets/worker.ts", import.meta.url), { type: "module" });
  const worker = wrap<RealTimeWorker>(thread);
  const stop = (error: unknown): void => {
    thread.terminate();
    seat?.leave();
    lab.stop();
    fail(error);
  };
  onSeatLost = stop;
  const lab = new Lab(
    {
      ...labOptions(withOverrides(page.file, page.bridge), radio),
      seed,
      epochMs: Date.now(),
      abis,
      ping: settings.ping,
      hasOutsidePhone: settings.hasOutsidePhone,
      ...seat?.phones,
    },
    (command) => void worker.submit(command).catch(stop),
  );
  for (const warning of warningsAbout(page)) lab.trace.reporter("Settings").note("warning", warning);
  if (settings.hasGsmtap) feedGsmtap(lab.trace, bridge ?? bridgeAccess());
  thread.onerror = () => stop(new Error("The real-time worker stopped."));
  const deliver = (report: Report): Pace => {
    lab.receive(report);
    return lab.time.pace;
  };
  worker.run(await wasmFile.arrayBuffer(), lab.setup, proxy(deliver), routes).catch(stop);

  // Chrome does not freeze a hidden tab that holds a lock.
  void navigator.locks.request("webbts", { mode: "shared" }, () => new Promise(() => undefined));
  if (settings.trx) return { lab, trx: new TrxControls(settings.trx, await worker.trxRadio(), stop) };
  return { lab, usb: radio && new UsbControls(await worker.usbRadio(), lab, stop) };
}
