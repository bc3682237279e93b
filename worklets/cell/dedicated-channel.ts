import type { Channel } from "../../gsm/channel";
import { SIGNALLING_SAPI } from "../../gsm/lapdm/lapdm";
import { Layer3 } from "../../gsm/layer3/layer3";
import type { FrameUse } from "../../gsm/tdma/multiframe";
import { ChannelEnd } from "../channel/channel-end";
import type { ChannelCommand, ChannelSettings } from "../interface/cell";
import type { LinkEvent } from "../interface/channel";
import type { CellContext } from "./context";
import { SacchFilling } from "./sacch-filling";

const MEASUREMENT_REPORT = Layer3.messages.measurementReport.code;

/** The mast's end of a dedicated channel. */
export class DedicatedChannel extends ChannelEnd {
  private channel?: Channel;
  private filling: SacchFilling;
  private turn = 0;
  private report?: Uint8Array;

  constructor(private readonly cell: CellContext) {
    super(cell.phy, cell.modem, "network", cell.fullScaleDbm);
    this.filling = cell.sacchFilling;
  }

  activate(channel: Channel, settings: ChannelSettings): void {
    this.channel = channel;
    this.powerLevel = settings.phonePowerLevel;
    this.timingAdvance = settings.timingAdvance;
    this.filling = settings.sacchFilling ? new SacchFilling(settings.sacchFilling) : this.cell.sacchFilling;
    this.turn = 0;
    this.report = undefined;
    this.open(settings);
  }

  obey(command: Exclude<ChannelCommand, { type: "activate" | "release" }>): void {
    switch (command.type) {
      case "deactivateSacch":
        this.sacchActive = false;
        break;
      case "changeCipher":
        this.ciphering.changeWithPeer(command.cipher);
        break;
      case "setPhonePower":
        this.powerLevel = command.level;
        break;
      case "link":
        this.request(command);
    }
  }

  protected sacchFilling(): Uint8Array {
    return this.filling.frame(this.turn++);
  }

  protected onSacchPeriod(block: Uint8Array | undefined): void {
    const phone = block && { powerLevel: block[0] & 0x1f, timingAdvance: block[1] & 0x7f };
    const period = { uplink: this.meter.read(), phone, report: this.report };
    this.report = undefined;
    if (this.channel) this.cell.emit({ type: "measured", channel: this.channel, period });
  }

  protected onRadioLinkFailure(): void {
    if (this.channel) this.cell.emit({ type: "radioLinkFailed", channel: this.channel });
  }

  /** A measurement report goes to the BSC inside MEASUREMENT RESULT, not by itself (TS 48.058 §4.5.1). */
  protected onLink(event: LinkEvent): void {
    const { link, indication } = event;
    const isSacchUnitData = link.onSacch && link.sapi === SIGNALLING_SAPI && indication.type === "unitDataIndication";
    if (isSacchUnitData && ((indication.message[0] << 8) | indication.message[1]) === MEASUREMENT_REPORT)
      this.report = indication.message;
    else if (this.channel) this.cell.emit({ ...event, channel: this.channel });
  }

  protected override onBlock(frame: number, use: FrameUse, block: Uint8Array, level?: number): void {
    if (this.channel) this.cell.probe.block(frame, this.channel, use.channel, block, level);
  }
}
