import { expect, test, vi } from "vitest";
import { framesIn } from "../../../gsm/tdma/time";
import { FrameClock } from "../../../web/clock";
import { CallLeg } from "../../../web/services/call-leg";
import { Trace } from "../../../web/trace/trace";

test("a peer that ignores DISCONNECT gets RELEASE with the same cause, twice, and is then given up", () => {
  const clock = new FrameClock(0);
  const line = { send: vi.fn(), end: vi.fn() };
  const leg = new CallLeg({ side: "network", clock, reporter: new Trace(clock).reporter("Core") }, line, {
    ended: vi.fn(),
  });
  leg.receive({ type: "setup" });
  leg.machine.fire("hangUp", "userBusy");
  const timesEnded = [1, 2, 3].map(() => (clock.advanceTo(clock.frame + framesIn(30_100)), line.end.mock.calls.length));
  expect(timesEnded).toEqual([0, 0, 1]);
  expect(line.send.mock.calls.map(([{ type, cause }]) => `${type} ${cause.value}`)).toEqual([
    "disconnect userBusy",
    "release userBusy",
    "release userBusy",
  ]);
});
