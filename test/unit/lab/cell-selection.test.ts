import { expect, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { FrameClock } from "../../../web/clock";
import { RadioResource } from "../../../web/phone/radio-resource";
import { Trace } from "../../../web/trace/trace";

test("a phone that is drawn to the same useless cell again and again lists it once", () => {
  const clock = new FrameClock(0);
  const commands = [];
  const phone = { clock, reporter: new Trace(clock).reporter("Phone"), command: (command) => commands.push(command) };
  const radio = new RadioResource(phone, { cellLost: () => undefined });
  radio.machine.fire("switchOn");
  for (let times = 0; times < 3; times++) {
    radio.onEvent({ type: "cellFound", carrier: findCarrier(875), bsic: 1 });
    radio.machine.fire("unsuitable");
  }
  expect(commands.at(-1)).toEqual({ type: "search", avoid: [findCarrier(875)] });
});
