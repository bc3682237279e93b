const MOST_WAITING = 8;

/** SAPI 3, which is set up by whichever side first has a short message for it (TS 24.011 §2.2). One per channel. */
export class SmsLink {
  private state: "down" | "establishing" | "up" = "down";
  private waiting: Uint8Array[] = [];

  constructor(
    private readonly request: (
      request: { type: "establishRequest" } | { type: "dataRequest"; message: Uint8Array },
    ) => void,
  ) {}

  /** What is lost here is repeated by the layer above. */
  send(message: Uint8Array): void {
    if (this.state === "up") return this.request({ type: "dataRequest", message });
    if (this.waiting.length < MOST_WAITING) this.waiting.push(message);
    if (this.state === "down") this.request({ type: "establishRequest" });
    this.state = "establishing";
  }

  /** Takes the type of anything that LAPDm says about SAPI 3. */
  follow(indication: string): void {
    if (indication === "establishConfirm" || indication === "establishIndication") {
      this.state = "up";
      for (const message of this.waiting.splice(0)) this.send(message);
    } else if (indication === "releaseIndication" || indication === "releaseConfirm") {
      this.state = "down";
      this.waiting = [];
    }
  }
}
