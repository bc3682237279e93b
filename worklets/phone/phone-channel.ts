import { encodeFrame } from "../../gsm/lapdm/frame";
import { SIGNALLING_SAPI } from "../../gsm/lapdm/lapdm";
import { BLOCK_OCTETS, Layer3 } from "../../gsm/layer3/layer3";
import { rxLevel, rxQuality } from "../../gsm/levels";
import { range } from "../../gsm/numbers";
import { ChannelEnd } from "../channel/channel-end";
import { SACCH_HEADER_OCTETS } from "../channel/data-links";
import type { LinkEvent, Reception } from "../interface/channel";
import type { Assignment, PhoneEvent } from "../interface/phone";
import type { Modem } from "../phy/modem";
import type { Phy } from "../phy/phy";

const MAX_TIMING_ADVANCE = 63;

/** A phone's end of a dedicated channel. */
export class PhoneChannel extends ChannelEnd {
  private lastPeriod?: Reception;

  constructor(
    phy: Phy,
    modem: Modem,
    fullScaleDbm: number,
    private readonly emit: (event: PhoneEvent) => void,
  ) {
    super(phy, modem, "phone", fullScaleDbm);
  }

  activate(assignment: Assignment): void {
    this.powerLevel = assignment.powerLevel;
    this.timingAdvance = assignment.timingAdvance;
    this.lastPeriod = undefined;
    this.open(assignment);
  }

  protected sacchFilling(): Uint8Array {
    const level = rxLevel(this.lastPeriod?.level ?? -Infinity);
    const quality = rxQuality(this.lastPeriod?.bitErrorRatio ?? 0);
    const information = Layer3.encode({
      type: "measurementReport",
      results: {
        listVersion: 0,
        listVersion3g: 0,
        dtxUsed: false,
        invalid: !this.lastPeriod,
        levelFull: level,
        levelSub: level,
        qualityFull: quality,
        qualitySub: quality,
        neighbourCount: 0,
        neighbours: range(6).map(() => ({ level: 0, frequencyIndex: 0, bsic: 0 })),
      },
    });
    const frame = {
      sapi: SIGNALLING_SAPI,
      command: true,
      control: { kind: "UI", poll: false },
      more: false,
      information,
    } as const;
    return encodeFrame(frame, "phone", BLOCK_OCTETS - SACCH_HEADER_OCTETS);
  }

  protected onSacchPeriod(block: Uint8Array | undefined): void {
    if (block) {
      this.powerLevel = block[0] & 0x1f;
      // Higher values mean "no timing advance is given" (TS 44.004 §7.2).
      if (block[1] <= MAX_TIMING_ADVANCE) this.timingAdvance = block[1];
    }
    this.lastPeriod = this.meter.read();
    this.emit({ type: "measured", downlink: this.lastPeriod, timingAdvance: this.timingAdvance });
  }

  protected onRadioLinkFailure(): void {
    this.emit({ type: "radioLinkFailed" });
  }

  protected onLink(event: LinkEvent): void {
    this.emit(event);
  }
}
