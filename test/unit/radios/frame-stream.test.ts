import { describe, expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { FRAME_MS } from "../../../gsm/tdma/time";
import { FRAME_SAMPLES } from "../../../worklets/phy/sampling";
import { FrameStream, TRANSMIT_LEAD_FRAMES } from "../../../worklets/radio/sdr/frame-stream";
import { FrameGatherer, FrameRenderer } from "../../../worklets/radio/sdr/rate-conversion";
import { loadPhy } from "../../support/phy";

const LOOP_DELAY = 61;
const PIECE = 2044;
/** 50 kHz, by the lab's own sample count. */
const tone = (count, part) => 0.5 * Math.cos(0.29 * count - (part * Math.PI) / 2);

describe.each([4, 6])("at %i samples a symbol", (samplesPerSymbol) => {
  const pieceMs = (PIECE / (1250 * samplesPerSymbol)) * FRAME_MS;

  /** A device that hears itself, with a DC offset. */
  async function setUp() {
    const phy = await loadPhy();
    const air = new Map();
    const state = { count: 7_000_000_123, wall: 0, sentLate: 0, errors: [] };
    const device = {
      facts: { samplesPerSymbol, fullScale: 2048, loopDelaySamples: LOOP_DELAY },
      transmit(count, samples) {
        if (count < state.count + state.queued) state.sentLate++;
        samples.forEach((value, i) => air.set(2 * (count + LOOP_DELAY) + i, value));
        return true;
      },
    };
    const owner = {
      gatherer: new FrameGatherer(phy),
      renderer: new FrameRenderer(phy),
      counts: { late: 0, lost: 0, clipped: 0 },
      frame: 100,
      receiveGain: 1,
      loopCorrection: 0,
      exchange(frame) {
        const errors = this.gatherer.frame.map((value, i) => value - tone(frame * FRAME_SAMPLES + (i >> 1), i & 1));
        state.errors.push(Math.max(...errors.map(Math.abs)));
        const start = (frame + TRANSMIT_LEAD_FRAMES) * FRAME_SAMPLES;
        this.renderer.frame.set(range(2 * FRAME_SAMPLES).map((i) => tone(start + (i >> 1), i & 1)));
        this.frame = frame + 1;
        return true;
      },
    };
    const stream = new FrameStream(device, owner, () => state.wall);
    /** With `waiting` pieces still queued behind each. */
    const deliver = (pieces, waiting = () => 0, waitMs = pieceMs) => {
      for (const piece of range(pieces)) {
        const samples = Int16Array.from(range(2 * PIECE), (i) => 100 + (air.get(2 * state.count + i) ?? 0));
        state.wall += waitMs;
        state.count += PIECE;
        state.queued = PIECE * waiting(piece);
        stream.received(state.count - PIECE, samples);
      }
    };
    deliver(60);
    return { owner, state, deliver };
  }

  test("what is sent for a frame comes back in that frame, sample for sample, also after a gap", async () => {
    const { owner, state, deliver } = await setUp();
    expect(state.errors.at(-1)).toBeLessThan(0.003);
    state.count += 1250 * samplesPerSymbol * 30 + 17;
    state.wall += 30 * FRAME_MS;
    deliver(60);
    expect(state.errors.at(-1)).toBeLessThan(0.003);
    expect(owner.counts).toEqual({ late: 0, lost: expect.toBeOneOf([31, 32]), clipped: 0 });
  });

  test("after a pause of the host, frames whose time has passed are dropped, and no others later", async () => {
    const { owner, state, deliver } = await setUp();
    const queued = Math.round(80 / pieceMs);
    state.wall += 80;
    deliver(queued, (piece) => queued - 1 - piece, 0);
    const { late } = owner.counts;
    expect([state.sentLate, late]).toEqual([0, expect.toBeOneOf([8, 9, 10])]);
    deliver(60);
    expect([owner.counts.late, state.errors.at(-1) < 0.003]).toEqual([late, true]);
  });

  test("a device whose clock is slower than the host's is never taken to be ahead", async () => {
    const { owner, deliver } = await setUp();
    deliver(100, () => 0, 1.5 * pieceMs);
    expect(owner.counts.late).toBe(0);
  });

  test("a counter that starts again does not take the frame number back", async () => {
    const { owner, state, deliver } = await setUp();
    const { frame } = owner;
    state.count = 0;
    deliver(60);
    expect([owner.frame > frame, state.errors.at(-1) < 0.003]).toEqual([true, true]);
  });
});
