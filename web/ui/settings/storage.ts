// Where the page keeps its lab file. What it cannot read, it never overwrites.

import { ConfigError } from "../../config/fields";
import type { LabFile } from "../../config/lab-file";
import { readLabFile, writeLabFile } from "../../config/lab-json";

const KEY = "webbts.lab";
const SET_ASIDE = "webbts.unread-lab.";

export interface Unread {
  readonly key: string;
  readonly text: string;
  readonly reason: string;
}

function tryReading(text: string): LabFile | ConfigError {
  try {
    return readLabFile(text);
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
}

export class SettingsStore {
  private readonly key: string;

  /**
   * With a `run`, which names a bridge that was given a lab file, changes last only for this tab and that run:
   * the next run's file is not hidden by them, and its keys do not stay in the browser.
   */
  constructor(private readonly run?: string) {
    this.key = run ? `${KEY}.${run}` : KEY;
  }

  get holdsUnreadable(): boolean {
    return this.read(this.key) !== undefined && !this.load();
  }

  load(): LabFile | undefined {
    const text = this.read(this.key);
    const file = text === undefined ? undefined : tryReading(text);
    return file instanceof ConfigError ? undefined : file;
  }

  /** Throws if the browser refuses, and then nothing is lost. */
  save(file: LabFile): void {
    if (this.holdsUnreadable) this.storage.setItem(SET_ASIDE + crypto.randomUUID(), this.read(this.key) ?? "");
    this.storage.setItem(this.key, writeLabFile(file));
  }

  /** What is stored but not in use, such as the settings of a newer webbts. */
  unread(): Unread[] {
    const keys = this.keys().filter((key) => key.startsWith(SET_ASIDE) || (key === this.key && this.holdsUnreadable));
    return keys.map((key) => {
      const text = this.read(key) ?? "";
      const file = tryReading(text);
      return { key, text, reason: file instanceof ConfigError ? file.message : "an older webbts set them aside" };
    });
  }

  discard({ key }: Unread): void {
    this.storage.removeItem(key);
  }

  private get storage(): Storage {
    return this.run ? sessionStorage : localStorage;
  }

  /** Where site data is blocked, even looking throws. */
  private keys(): string[] {
    try {
      return Object.keys(this.storage);
    } catch {
      return [];
    }
  }

  private read(key: string): string | undefined {
    return this.keys().includes(key) ? (this.storage.getItem(key) ?? undefined) : undefined;
  }
}
