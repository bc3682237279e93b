import { expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { Random } from "../../../gsm/random";
import { JitterBuffer } from "../../../worklets/media/jitter-buffer";

/** Frame `n` is sent at tick `n` and arrives at `arrival(n)`, or never. Returns the [frame, tick] of each one played. */
function play(count, arrival, stream = (n) => [1, 160 * n]) {
  const buffer = new JitterBuffer();
  const arrivals = range(count).map(arrival);
  const played = [];
  for (const tick of range(count + 100)) {
    for (const n of range(count).filter((n) => arrivals[n] === tick)) {
      const frame = buffer.admit(...stream(n));
      frame?.bytes.set([n >> 8, n]);
      if (frame) frame.length = 2;
    }
    const due = buffer.peek();
    if (due) played.push([(due.bytes[0] << 8) | due.bytes[1], tick]);
    buffer.drop();
  }
  return played;
}

const frames = (played) => played.map(([n]) => n);
const delay = ([n, tick]) => tick - n;

test("a steady stream waits 40 ms, and a lost frame leaves its gap", () => {
  expect(play(5, (n) => (n === 2 ? undefined : n))).toEqual([0, 1, 3, 4].map((n) => [n, n + 2]));
});

test("frames that overtake each other within the wait are put in order", () => {
  const random = new Random(1);
  expect(frames(play(500, (n) => n && n + random.below(3)))).toEqual(range(500));
});

test("a stall of 300 ms loses nothing, and its delay is given back in the pauses of speech", () => {
  const isSpoken = (n) => n % 100 < 70;
  const played = play(1000, (n) => (!isSpoken(n) ? undefined : n >= 20 && n < 35 ? 35 : n));
  expect(frames(played)).toEqual(range(1000).filter(isSpoken));
  expect([delay(played[40]), delay(played.at(-1))]).toEqual([15, 3]);
});

test("without pauses it is given back at the cost of that many frames", () => {
  const played = play(1500, (n) => (n >= 20 && n < 35 ? 35 : n));
  expect([played.length, delay(played.at(-1))]).toEqual([1500 - 12, 3]);
});

test.each([
  ["the timestamp wraps", (n) => [1, (160 * n - 8000) >>> 0]],
  ["the source changes, as in a handover", (n) => (n < 50 ? [1, 160 * n] : [2, 160 * n + 123_456])],
  ["the timestamp leaps forward", (n) => [1, 160 * n + (n < 50 ? 0 : 1e6)]],
  ["the timestamp leaps back", (n) => [1, 160 * n + (n < 50 ? 1e6 : 0)]],
])("nothing is lost when %s", (_, stream) => {
  expect(frames(play(100, (n) => n, stream))).toEqual(range(100));
});

test("a flood keeps its last 640 ms", () => {
  expect(frames(play(200, () => 0))).toEqual(range(200).slice(-32));
});
