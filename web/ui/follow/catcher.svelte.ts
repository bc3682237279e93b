import { channelCode } from "../../../gsm/channel";
import { colourCode } from "../../../gsm/tdma/sync";
import type { BlockJourney } from "../../../worklets/interface/analyser";
import { type AirEvent, cipherFor, contentOf, framesOf, isControlBlock } from "../../trace/block-context";
import { isPeriodic } from "../../trace/inspect";
import type { TraceEvent } from "../../trace/trace";
import { useAnalyser } from "../analyser";
import type { Watch } from "../watch.svelte";
import { countWrong, stagesOf } from "./stages";

const MOST_CAUGHT = 60;
/** After a block's last frame, until the phone has heard it too. */
const SETTLING_FRAMES = 3;

export interface Caught {
  readonly event: AirEvent;
  readonly journey: BlockJourney;
  /** Of its coded bits. */
  readonly flipped: number;
}

/** Has each block of the shown phone analysed while its samples are still kept. */
export class Catcher {
  caught = $state.raw<readonly Caught[]>([]);
  periodic = $state(false);
  private waiting: AirEvent[] = [];

  constructor(private readonly watch: Watch) {}

  consider(event: TraceEvent): void {
    if (event.kind !== "air" || (!this.periodic && isPeriodic(event))) return;
    const { live, phone, cell } = this.watch;
    const { block } = event;
    const own = live.phones.at(phone)?.status.channel;
    const isDedicated = block.logical === "sdcch" || block.logical === "sacch";
    const isOthers = isDedicated && live.phones.length > 0 && (!own || channelCode(own) !== channelCode(block.channel));
    // Only the BCCH carrier's samples are kept.
    const isElsewhere =
      block.trx ?? live.cells[block.cell].session?.equipment.runningTimeslot(block.channel.tn)?.hopping;
    if (block.cell === cell && !isElsewhere && isControlBlock(block) && !isOthers && contentOf(event).length > 0)
      this.waiting = [...this.waiting, event].slice(-MOST_CAUGHT);
  }

  /** Deals with the blocks that are over by this frame. */
  async work(frame: number): Promise<void> {
    const due = this.waiting.filter(({ block }) => Math.max(...framesOf(block)) + SETTLING_FRAMES <= frame);
    this.waiting = this.waiting.filter((event) => !due.includes(event));
    for (const event of due) {
      const { uplink, channel, bytes, cell } = event.block;
      const { trace, cells } = this.watch.live;
      const equipment = cells[cell].session?.equipment;
      const isDedicated = channel.kind !== "bcch" && channel.kind !== "ccch";
      const tsc = isDedicated
        ? equipment?.runningTimeslot(channel.tn)?.tsc
        : colourCode(equipment?.attributes.bsic ?? 0);
      const request = {
        uplink,
        frames: framesOf(event.block),
        tn: channel.tn,
        tsc: tsc ?? 0,
        bytes,
        cipher: cipherFor(trace, event),
      };
      const journey = await (await useAnalyser()).analyser.follow(request);
      if (!journey) continue;
      const flipped = countWrong(stagesOf(journey).softCoded);
      this.caught = [...this.caught, { event, journey, flipped }].slice(-MOST_CAUGHT);
    }
  }
}
