const MOST_UNFINISHED = 16;

/** Puts together texts that come in numbered parts, in any order. */
export class Parts {
  private readonly unfinished = new Map<string, Map<number, string>>();

  /** `flush` gets what there is of the oldest text when too many are unfinished. */
  constructor(private readonly flush?: (key: string, text: string) => void) {}

  /** Returns the whole text once it is there. Parts count from 1. */
  add(key: string, number: number, count: number, text: string): string | undefined {
    const parts = (this.unfinished.get(key) ?? new Map<number, string>()).set(number, text);
    if (parts.size >= count) {
      this.unfinished.delete(key);
      return join(parts);
    }
    this.unfinished.set(key, parts);
    for (const [oldest, some] of [...this.unfinished].slice(0, -MOST_UNFINISHED)) {
      this.unfinished.delete(oldest);
      this.flush?.(oldest, join(some));
    }
    return undefined;
  }
}

function join(parts: ReadonlyMap<number, string>): string {
  return [...parts]
    .sort(([a], [b]) => a - b)
    .map(([, text]) => text)
    .join("");
}
