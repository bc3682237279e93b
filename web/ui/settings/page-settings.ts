// The settings that this page's lab was started with: a link's, or else those that the page keeps, or else `--config`.

import { CONFIG_PATH } from "../../../worklets/interface/bridge";
import { ConfigError } from "../../config/fields";
import { defaultLabFile, type LabFile } from "../../config/lab-file";
import { decodeFromLink, encodeForLink, readLabFile } from "../../config/lab-json";
import type { LabSettings } from "../../settings";
import { addressWith, parameter } from "../address";
import { SettingsStore } from "./storage";

const LINK_PARAMETER = "lab";

export interface PageSettings {
  readonly bridge: LabSettings;
  readonly store: SettingsStore;
  /** Before the bridge's flags override it. */
  readonly file: LabFile;
  /** The defaults, or the bridge's file. */
  readonly original: LabFile;
  readonly isFromLink: boolean;
  readonly linkProblem?: string;
}

let current: PageSettings | undefined;

export function pageSettings(): PageSettings {
  if (!current) throw new Error("the settings are not loaded yet");
  return current;
}

async function fetchLabFile(token: string): Promise<LabFile> {
  const response = await fetch(CONFIG_PATH, { headers: { Authorization: `Bearer ${token}` }, cache: "no-store" });
  if (!response.ok)
    throw new Error("The bridge does not accept this page's token. Open the whole address that it last printed.");
  return readLabFile(await response.text());
}

function readLink(): { shared?: LabFile; linkProblem?: string } {
  const encoded = new URLSearchParams(location.hash.slice(1)).get(LINK_PARAMETER);
  try {
    return encoded === null ? {} : { shared: decodeFromLink(encoded) };
  } catch (error) {
    if (error instanceof ConfigError) return { linkProblem: error.message };
    throw error;
  }
}

/** `token` is asked for only if the bridge has a lab file. */
export async function loadPageSettings(bridge: LabSettings, token: () => string): Promise<PageSettings> {
  const original = bridge.hasConfig ? await fetchLabFile(token()) : defaultLabFile();
  const store = new SettingsStore(bridge.hasConfig ? token() : undefined);
  const own = store.load() ?? original;
  const { shared, linkProblem } = readLink();
  const chosen = shared ? { ...shared, subscribers: own.subscribers } : own;
  const radio = parameter("radio");
  const kind = radio === "usb" || radio === "virtual" ? radio : chosen.radio.kind;
  // A lesson on handover asks for its second cell in the address, over even the flag. A seat has no unit id for it.
  const hasSecondCell = parameter("cells") === "2" && !bridge.isClassroom;
  const file: LabFile = { ...chosen, radio: { kind }, ...(hasSecondCell && { cell: { ...chosen.cell, count: 2 } }) };
  const flags = hasSecondCell ? { ...bridge, cells: undefined } : bridge;
  current = { bridge: flags, store, original, file, isFromLink: !!shared, linkProblem };
  return current;
}

/** What the user should know even if they never open the settings. */
export function warningsAbout({ linkProblem, store }: PageSettings): string[] {
  return [
    linkProblem && `The settings in this link are not used: ${linkProblem}.`,
    store.holdsUnreadable && "The settings that this browser keeps cannot be read, so they are not used. See Settings.",
  ].filter((warning) => typeof warning === "string");
}

/** Nothing of this page's own query or fragment goes into it, so neither does the bridge's token. */
export function linkTo(file: LabFile): string {
  return `${location.origin}${location.pathname}#${LINK_PARAMETER}=${encodeForLink(file)}`;
}

/** Loads the page afresh, without the parts of its address that would override what was saved. */
export function restart(): void {
  const address = new URL(addressWith({ radio: undefined, cells: undefined, lesson: undefined }));
  const fragment = new URLSearchParams(address.hash.slice(1));
  if (fragment.has(LINK_PARAMETER)) {
    fragment.delete(LINK_PARAMETER);
    address.hash = fragment.toString();
  }
  history.replaceState(history.state, "", address);
  location.reload();
}
