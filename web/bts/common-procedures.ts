// Common channel and TRX management (TS 48.058 §5, §6).

import { padded } from "../../gsm/bytes";
import { CCCH, RACH } from "../../gsm/channel";
import { showNamed } from "../../gsm/codec/values";
import { BLOCK_OCTETS, SACCH_MESSAGE_OCTETS } from "../../gsm/layer3/layer3";
import type { SystemInfoType } from "../../gsm/rsl/elements";
import type { RslMessage, RslOf } from "../../gsm/rsl/rsl";
import { BCCH_TYPES, SACCH_TYPES, type SacchType } from "../../gsm/tdma/broadcast-schedule";
import { reducedTime } from "../../gsm/tdma/time";
import type { Reporter } from "../trace";
import type { BtsContext } from "./context";
import { RslRefusal } from "./refusal";

function among<Type extends string>(types: readonly Type[], type: SystemInfoType, channel: string): Type {
  const found = types.find((candidate) => candidate === type);
  if (!found) throw new RslRefusal("invalidElementContents", `the ${channel} does not carry ${showNamed(type)}`);
  return found;
}

function fitted(message: Uint8Array, octets: number): Uint8Array {
  if (message.length > octets)
    throw new RslRefusal("elementLengthError", `${message.length} octets do not fit in ${octets}`);
  return padded(message, octets);
}

/** An absent or empty message stops its type. */
export function checkedSacchFilling(type: SystemInfoType, message?: Uint8Array): [SacchType, Uint8Array | undefined] {
  return [among(SACCH_TYPES, type, "SACCH"), message?.length ? fitted(message, SACCH_MESSAGE_OCTETS) : undefined];
}

/** SI2quater comes in up to 16 instances. Its rest octets say which this is (TS 44.018 §10.5.2.33b). */
function instanceOf(block: Uint8Array): { index: number; last: number } {
  const bits = (block[3] << 8) | block[4];
  return { index: (bits >> 9) & 15, last: (bits >> 5) & 15 };
}

export class CommonProcedures {
  private si2quater: Uint8Array[] = [];

  constructor(
    private readonly bts: BtsContext,
    private readonly reporter: Reporter,
    private readonly send: (message: RslMessage) => void,
  ) {}

  setBcch({ infoType: type, block: full, legacyBlock, startingTime }: RslOf<"bcchInformation">): void {
    const infoType = among(BCCH_TYPES, type, "BCCH");
    const content = full ?? legacyBlock;
    let blocks = content?.length ? [fitted(content, BLOCK_OCTETS)] : [];
    if (infoType === "si2quater") blocks = this.si2quater = blocks.flatMap((block) => this.withInstance(block));
    if (startingTime) this.noteStartingTime();
    this.bts.command({ type: "setBcch", infoType, blocks });
  }

  setSacchFilling({ infoType: type, message: content, startingTime }: RslOf<"sacchFilling">): void {
    const [infoType, message] = checkedSacchFilling(type, content);
    if (startingTime) this.noteStartingTime();
    this.bts.command({ type: "setSacchFilling", infoType, message });
  }

  /** The worker takes commands in order, so a grant cannot overtake its channel's activation. */
  grantAccess({ block }: RslOf<"immediateAssignCommand">): void {
    this.bts.command({ type: "grantAccess", block: fitted(block, BLOCK_OCTETS) });
  }

  onAccess(ra: number, fn: number, accessDelay: number): void {
    this.send({ type: "channelRequired", channel: RACH, reference: { ra, time: reducedTime(fn) }, accessDelay });
  }

  onGrantDropped(block: Uint8Array): void {
    this.send({ type: "deleteIndication", channel: CCCH, block });
  }

  private withInstance(block: Uint8Array): Uint8Array[] {
    const { index, last } = instanceOf(block);
    const others = this.si2quater.filter(
      (other) => instanceOf(other).index !== index && instanceOf(other).last === last,
    );
    return [...others, block].sort((a, b) => instanceOf(a).index - instanceOf(b).index);
  }

  private noteStartingTime(): void {
    this.reporter.note("warning", "System information with a starting time was applied at once.");
  }
}
