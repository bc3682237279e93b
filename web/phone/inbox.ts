export interface InboxItem {
  readonly id: number;
  /** A notice is the phone's own: what became of something that it sent or dialled. */
  readonly kind: "sms" | "broadcast" | "warning" | "ussd" | "notice";
  readonly from?: string;
  readonly text: string;
}

const CAPACITY = 100;

/** What a phone shows its user, newest last. */
export class Inbox {
  items: readonly InboxItem[] = [];
  private count = 0;

  add(kind: InboxItem["kind"], text: string, from?: string): void {
    this.items = [...this.items, { id: this.count++, kind, from, text }].slice(-CAPACITY);
  }
}
