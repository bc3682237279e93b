// What the BSC asks of the common channels (TS 48.058 §5, §6.2).

import { DecodeError } from "../../gsm/codec/codec";
import { BLOCK_OCTETS, decodeBroadcast } from "../../gsm/layer3/layer3";
import { NOTIFICATION_OCTETS, warningBlocks } from "../../gsm/layer3/warning";
import { range } from "../../gsm/numbers";
import type { RslOf } from "../../gsm/rsl/rsl";
import { PAGE_BLOCKS, PAGE_OCTETS, pageBlocks } from "../../gsm/sms/broadcast";
import { BCCH_TYPES } from "../../gsm/tdma/broadcast-schedule";
import { alwaysCarries } from "../../gsm/tdma/dynamic";
import { groupCount, type PagingLayout, pagingLayout } from "../../gsm/tdma/paging";
import { TIMESLOTS } from "../../gsm/tdma/time";
import type { Reporter } from "../trace/trace";
import type { BtsContext } from "./context";
import type { Equipment } from "./equipment";
import { RslRefusal } from "./rsl-refusal";
import { among, checkedSacchFilling, fitted, withInstance } from "./system-information";

const NEEDED_CODES = { any: 0, sdcch: 1, tchF: 2, tchHOrF: 3 };
/** TS 45.008 §7.1 */
const MOST_CARRIER_REDUCTION_DB = 6;
/** An IMSI's digits. Anything longer would not fit beside another identity. */
const LONGEST_IDENTITY = 15;

export class CommonProcedures {
  private si2quater: Uint8Array[] = [];
  private layout?: PagingLayout;
  private warningToggle = false;

  constructor(
    private readonly bts: BtsContext,
    private readonly equipment: Equipment,
    private readonly reporter: Reporter,
  ) {}

  setBcch({ infoType: type, block: full, legacyBlock, startingTime }: RslOf<"bcchInformation">): void {
    const infoType = among(BCCH_TYPES, type, "BCCH");
    const content = full ?? legacyBlock;
    let blocks = content?.length ? [fitted(content, BLOCK_OCTETS)] : [];
    if (infoType === "si2quater")
      blocks = this.si2quater = blocks.flatMap((block) => withInstance(this.si2quater, block));
    if (startingTime) this.noteStartingTime();
    this.bts.command({ type: "setBcch", infoType, blocks });

    // Only SI3 says how the CCCH is divided (TS 48.058 §5.2).
    const message = infoType === "si3" && blocks.length > 0 ? decodeBroadcast(blocks[0]) : undefined;
    if (!message || message instanceof DecodeError || message.type !== "systemInformation3") return;
    this.layout = pagingLayout(message.controlChannel);
    this.bts.command({ type: "setPagingLayout", layout: this.layout });
  }

  setSacchFilling({ infoType: type, message: content, startingTime }: RslOf<"sacchFilling">): void {
    const [infoType, message] = checkedSacchFilling(type, content);
    if (startingTime) this.noteStartingTime();
    this.bts.command({ type: "setSacchFilling", infoType, message });
  }

  grantAccess({ block: content }: RslOf<"immediateAssignCommand">): void {
    const block = fitted(content, BLOCK_OCTETS);
    const message = decodeBroadcast(block);
    const isAssignment =
      !(message instanceof DecodeError) && message.type === "immediateAssignment" && message.packetMode === 0;
    if (!isAssignment) return this.bts.command({ type: "grantAccess", block });
    const { channel, frequency } = message.description;
    const where = "arfcn" in frequency ? { hsn: 0, maio: 0, arfcns: [frequency.arfcn] } : frequency;
    this.bts.command({
      type: "grantAccess",
      block,
      assigned: { ...channel, trx: this.equipment.trxAt(channel.tn, where) },
    });
  }

  page({ group, identity, needed = "any" }: RslOf<"pagingCommand">): void {
    if (!this.layout) throw new RslRefusal("messageSequenceError", "there are no paging groups before SI3");
    if (group >= groupCount(this.layout))
      throw new RslRefusal("invalidElementContents", `this cell has no paging group ${group}`);
    if (identity.kind !== "tmsi" && (identity.kind !== "imsi" || identity.digits.length > LONGEST_IDENTITY)) {
      throw new RslRefusal("invalidElementContents", "only an IMSI or a TMSI can be paged");
    }
    this.bts.command({
      type: "page",
      group,
      page: { identity, needed: typeof needed === "number" ? needed & 3 : NEEDED_CODES[needed] },
    });
  }

  /** osmo-bsc names the same channel wherever the CBCH is, so the channel number is not looked at. */
  broadcastPage({ command: { command, defaultIsNull, lastBlock }, page, cbch }: RslOf<"smsBroadcastCommand">): void {
    this.requireCbch();
    const extended = cbch === "extended";
    const isNull = command === "null" || (command === "default" && defaultIsNull);
    const blocks = isNull
      ? []
      : pageBlocks(fitted(page, PAGE_OCTETS), lastBlock || PAGE_BLOCKS, command === "schedule");
    this.bts.command(
      command === "default"
        ? { type: "setDefaultBroadcast", extended, blocks }
        : { type: "broadcastPage", extended, blocks },
    );
  }

  broadcastBlock({ block, cbch }: RslOf<"smsBroadcastRequest">): void {
    this.requireCbch();
    this.bts.command({ type: "broadcastBlock", extended: cbch === "extended", block });
  }

  warn({ notification }: RslOf<"etwsCommand">): void {
    if (notification.length > NOTIFICATION_OCTETS)
      throw new RslRefusal("elementLengthError", `a warning has at most ${NOTIFICATION_OCTETS} octets`);
    if (notification.length > 0) this.warningToggle = !this.warningToggle;
    this.bts.command({ type: "setWarning", blocks: warningBlocks(notification, this.warningToggle) });
  }

  reduceCarrier({ bsPower: { reduction } }: RslOf<"bcchPowerControl">): void {
    if (reduction > MOST_CARRIER_REDUCTION_DB) {
      throw new RslRefusal(
        "invalidElementContents",
        `the BCCH carrier may be lowered by at most ${MOST_CARRIER_REDUCTION_DB} dB`,
      );
    }
    this.bts.command({ type: "reduceCarrier", reductionDb: reduction });
  }

  private requireCbch(): void {
    const hasOne = range(TIMESLOTS).some((tn) =>
      alwaysCarries(this.equipment.trxs[0].timeslots[tn]?.combination ?? "tchF", "cbch"),
    );
    if (!hasOne) throw new RslRefusal("radioResourceNotAvailable", "no timeslot has a CBCH");
  }

  private noteStartingTime(): void {
    this.reporter.note("warning", "System information with a starting time was applied at once.");
  }
}
