import type { Stream, StreamHandlers } from "../abis/link";
import type { Clock } from "../clock";

/** One end of a connection within the page. What it sends arrives with the next frame, in order. */
export class PipeEnd implements Stream {
  handlers?: StreamHandlers;
  private peer?: PipeEnd;

  private constructor(private readonly clock: Clock) {}

  static pair(clock: Clock): [PipeEnd, PipeEnd] {
    const ends: [PipeEnd, PipeEnd] = [new PipeEnd(clock), new PipeEnd(clock)];
    [ends[0].peer, ends[1].peer] = [ends[1], ends[0]];
    for (const end of ends) clock.after(0, () => end.handlers?.opened());
    return ends;
  }

  send(bytes: Uint8Array): void {
    const { peer } = this;
    this.clock.after(0, () => peer?.handlers?.received(bytes));
  }

  close(): void {
    const { peer } = this;
    this.peer = this.handlers = undefined;
    this.clock.after(0, () => peer?.handlers?.closed());
  }
}
