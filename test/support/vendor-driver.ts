import { setTimeout } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { serveRelay } from "../models/usb";
import { output, run, scratchFolder } from "./processes";

export const RELAY_SOURCE = "test/peers/libusb-relay/libusb-relay.c";

/** Runs a vendor's unmodified program to its end, with the model on `port` as its only USB device. */
export async function runOnModel(port, command, args, environment = {}) {
  if (!process.env.WEBBTS_OWN_NETWORK)
    throw new Error("Vendors' drivers search the network: start these tests with `npm run test:interop`.");
  const file = scratchFolder(onTestFinished);
  await output("gcc", ["-O2", "-shared", "-fPIC", "-pthread", "-o", file("relay.so"), RELAY_SOURCE]);
  const stop = await serveRelay(port, file("usb.sock"));
  const variables = {
    HOME: file(),
    LD_PRELOAD: file("relay.so"),
    LIBUSB_RELAY_SOCKET: file("usb.sock"),
    ...environment,
  };
  const assignments = Object.entries(variables).map((pair) => pair.join("="));
  // A driver that polls a bit which the model never sets may ignore SIGTERM.
  const result = await run("timeout", ["-k", "2", "90", "env", ...assignments, command, ...args]);
  await stop();
  return result;
}

/** What our drivers are opened with in a test. */
export function openContext(images = {}) {
  const steps = [];
  return {
    steps,
    image: async (name) => images[name],
    progress: (step, done) => steps.push([step, done]),
    pause: (milliseconds) => setTimeout(Math.min(milliseconds, 1)),
  };
}

/** Streams until the samples that `transmit` sends have come back. Returns "count I Q" for each that is not zero. */
export async function hearOwnSamples(device, lastCount, transmit) {
  const heard = [];
  let resolve, reject;
  const over = new Promise((...settle) => ([resolve, reject] = settle));
  const received = (count, samples) => {
    for (let i = 0; i < samples.length; i += 2)
      if (samples[i] || samples[i + 1]) heard.push(`${count + i / 2} ${samples[i]} ${samples[i + 1]}`);
    if (count > lastCount) resolve();
  };
  await device.startStream({ received, late: () => reject(new Error("late")), failed: reject });
  await device.setTransmitter(true);
  await Promise.all([transmit(), over]);
  return heard;
}
