import type { WebSocket } from "ws";
import { CLOSE_SOCKET_ENDED } from "../../worklets/interface/bridge";

/** What has piled up during a stall comes all at once, and must pass. */
export const BURST_SECONDS = 10;
/** A short message costs about as much to handle as one of this size. */
const LEAST_MESSAGE_BYTES = 100;

/** A token bucket. */
export class Allowance {
  private left = Infinity;
  private countedAt = 0;

  constructor(private readonly perSecond: number) {}

  take(amount = 1): boolean {
    const now = performance.now();
    this.left = Math.min(this.perSecond * BURST_SECONDS, this.left + (this.perSecond * (now - this.countedAt)) / 1000);
    this.countedAt = now;
    if (amount > this.left) return false;
    this.left -= amount;
    return true;
  }
}

/** Closes the socket once it has sent too much. Its relay gets no further message while it closes. */
export function limitRate(socket: WebSocket, bytesPerSecond: number): void {
  const allowance = new Allowance(bytesPerSecond);
  socket.on("message", ({ length }: Buffer) => {
    if (allowance.take(Math.max(length, LEAST_MESSAGE_BYTES))) return;
    socket.removeAllListeners("message");
    socket.close(CLOSE_SOCKET_ENDED, `The bridge refused more than ${bytesPerSecond / 1000} kB a second.`);
  });
}
