import type { Carrier } from "../../gsm/bands";
import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { rxLevel } from "../../gsm/levels";

/** What a phone has learnt about the cell that it listens to. */
export class ServingCell {
  /** dBm */
  level = -Infinity;
  parameters?: Layer3Of<"systemInformation3">;
  private readonly unread = new Set<string>(["systemInformation2", "systemInformation3", "systemInformation4"]);

  constructor(
    readonly carrier: Carrier,
    readonly bsic: number,
  ) {}

  /** Every cell sends these three, and a phone may not access it before it has them (TS 44.018 §3.2.2.1). */
  get isRead(): boolean {
    return this.unread.size === 0;
  }

  /** TS 43.022 §3.2.1 */
  get isSuitable(): boolean {
    return (
      !!this.parameters &&
      !this.parameters.rachControl.cellBarred &&
      rxLevel(this.level) >= this.parameters.cellSelection.minimumLevel
    );
  }

  get isCombined(): boolean {
    return this.parameters?.controlChannel.ccchConfiguration === "combined";
  }

  read(message: Layer3Message): void {
    this.unread.delete(message.type);
    if (message.type === "systemInformation3") this.parameters = message;
  }
}
