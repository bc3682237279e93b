// The package's `webbts`: the BTS without a browser.

import { OML_PORT } from "../../gsm/ipa";
import { readLabFile } from "../../web/config/lab-json";
import { labOptions } from "../../web/config/lab-options";
import { DEFAULT_SEED } from "../../web/settings";
import { loadPhy } from "../assets";
import { HeadlessLab } from "../headless";
import { TcpLink } from "../links/tcp-link";
import { UdpNetwork } from "../links/udp-network";
import type { Lab, LabOptions } from "./api";
import { ScriptedLab } from "./scripted-lab";

export type * from "./api";

function checkWhole(name: string, value: number, lowest: number, highest: number): number {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  throw new RangeError(`${name} must be a whole number from ${lowest} to ${highest}`);
}

/** A wrong `config` rejects with an error that names the field. */
export async function createLab({ config = {}, seed = DEFAULT_SEED, bsc }: LabOptions = {}): Promise<Lab> {
  const file = readLabFile(JSON.stringify(config));
  if (file.radio.kind !== "virtual")
    throw new RangeError("radio.kind must be virtual: only the page drives a USB radio");
  if (bsc && !bsc.host) throw new RangeError("bsc.host must name a host");
  const abis = bsc && new TcpLink({ host: bsc.host, port: checkWhole("bsc.port", bsc.port ?? OML_PORT, 1, 65535) });
  const options = { ...labOptions(file), seed: checkWhole("seed", seed, 0, 2 ** 32 - 1), abis };
  return new ScriptedLab(new HeadlessLab(await loadPhy(), options, abis && new UdpNetwork(abis, bsc.gateways ?? [])));
}
