import { sameIdentity } from "../../gsm/layer3/identities";
import { packPages, type Page } from "../../gsm/layer3/paging";

export const PAGING_CAPACITY = 200;

/** Pagings that wait for their group's block. Each goes out once: repeating is the BSC's business. */
export class PagingQueue {
  private readonly groups = new Map<number, Page[]>();
  count = 0;

  /** Returns false if there is no room. */
  add(group: number, page: Page): boolean {
    const waiting = this.groups.get(group) ?? [];
    if (waiting.some(({ identity }) => sameIdentity(identity, page.identity))) return true;
    if (this.count >= PAGING_CAPACITY) return false;
    this.groups.set(group, [...waiting, page]);
    this.count++;
    return true;
  }

  take(group: number): Uint8Array | undefined {
    const waiting = this.groups.get(group);
    if (!waiting?.length) return undefined;
    this.count -= waiting.length;
    const block = packPages(waiting);
    this.count += waiting.length;
    return block;
  }

  clear(): void {
    this.groups.clear();
    this.count = 0;
  }
}
