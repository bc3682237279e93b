// The lab file as it is being edited, and what the view's buttons do.

import { ConfigError } from "../../config/fields";
import { checkLabFile, type LabFile, realRadioProblem } from "../../config/lab-file";
import { readLabFile, writeLabFile } from "../../config/lab-json";
import { checkSize, decodeFile } from "../../config/text";
import { download } from "../download";
import { linkTo, type PageSettings, pageSettings, restart } from "./page-settings";
import type { Unread } from "./storage";

export interface Outcome {
  readonly text: string;
  readonly failed?: boolean;
  readonly link?: string;
}

/** `use` takes the file's text and says what it did. If it refuses, it must have changed nothing. */
export async function readChosenFile(file: File, use: (text: string) => string): Promise<Outcome> {
  try {
    checkSize(file.size);
    return { text: use(decodeFile(new Uint8Array(await file.arrayBuffer()))) };
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof DOMException)) throw error;
    return { failed: true, text: `Nothing was changed. ${file.name}: ${error.message}` };
  }
}

export class SettingsForm {
  /** While it is typed in, it need not be valid. */
  draft: LabFile;
  outcome = $state.raw<Outcome>();
  unread: Unread[];

  private readonly checked = $derived.by(() => {
    const { file, problems } = checkLabFile($state.snapshot(this.draft));
    const onAir = file && this.page.bridge.trx && realRadioProblem(file.network);
    return onAir ? { file: undefined, problems: [onAir] } : { file, problems };
  });
  /** The draft, once it is valid. */
  readonly file = $derived(this.checked.file);
  readonly problems = $derived(this.checked.problems);
  readonly isChanged = $derived.by(() => !this.file || writeLabFile(this.file) !== writeLabFile(this.page.file));

  constructor(readonly page: PageSettings) {
    this.draft = $state(structuredClone(page.file));
    this.unread = $state.raw(page.store.unread());
  }

  get isLinkStale(): boolean {
    const link = this.outcome?.link;
    return link !== undefined && link !== (this.file && linkTo(this.file));
  }

  /** Of the field itself, or of an item of it. */
  problemAt(field: string, withItems = false): string | undefined {
    const found = this.problems.find((it) => it.field === field || (withItems && it.field.startsWith(`${field}[`)));
    return found && `${found.message[0].toUpperCase()}${found.message.slice(1)}.`;
  }

  replace(file: LabFile): void {
    this.draft = structuredClone(file);
    this.outcome = undefined;
  }

  apply(): void {
    if (!this.file) return;
    try {
      this.page.store.save(this.file);
    } catch (error) {
      const text = `This browser does not let the page keep its settings (${(error as Error).name}). Allow site data, or save them as a file for --config.`;
      this.outcome = { failed: true, text };
      return;
    }
    restart();
  }

  async load(chosen: File): Promise<void> {
    this.outcome = await readChosenFile(chosen, (text) => {
      this.replace(readLabFile(text));
      return `${chosen.name} is loaded.`;
    });
  }

  save(): void {
    if (!this.file) return;
    download("webbts-lab.json", [writeLabFile(this.file)]);
    const hasKeys = this.file.subscribers.length > 0;
    this.outcome = { text: `Saved as webbts-lab.json.${hasKeys ? " It holds the subscribers' keys." : ""}` };
  }

  async share(): Promise<void> {
    if (!this.file) return;
    const link = linkTo(this.file);
    const isCopied = await navigator.clipboard.writeText(link).then(
      () => true,
      () => false,
    );
    this.outcome = { link, text: `${isCopied ? "Copied" : "Copy this"}. It holds no subscribers, keys or token.` };
  }

  discard(unread: Unread): void {
    this.page.store.discard(unread);
    this.unread = this.page.store.unread();
  }
}

let form: SettingsForm | undefined;

/** One for the page's life, so that a look at another view loses no edit. */
export function settingsForm(): SettingsForm {
  return (form ??= new SettingsForm(pageSettings()));
}
