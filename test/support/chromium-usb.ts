// Puts Chromium's real `navigator.usb` on a device model. umockdev shows it the device, and `usbfs.c` carries the transfers.

import { mkdirSync, writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { onTestFinished } from "vitest";
import { serveRelay } from "../models/usb";
import { Background, output, scratchFolder } from "./processes";
import { RELAY_SOURCE } from "./vendor-driver";

const USBFS_SOURCE = "test/peers/libusb-relay/usbfs.c";

function udevRecord({ descriptors, strings }) {
  return `P: /devices/usb1/1-1
N: bus/usb/001/002
E: SUBSYSTEM=usb
E: DEVTYPE=usb_device
E: DEVNAME=/dev/bus/usb/001/002
A: busnum=1
A: devnum=2
A: bConfigurationValue=1
A: manufacturer=${strings[1]}
A: product=${strings[2]}
A: serial=${strings[3]}
H: descriptors=${descriptors.toString("hex").toUpperCase()}
`;
}

/** What Chromium remembers once the user has chosen the device. */
function preferences({ descriptors, strings }, origin) {
  const device = {
    name: strings[2],
    "vendor-id": descriptors.readUInt16LE(8),
    "product-id": descriptors.readUInt16LE(10),
    "serial-number": strings[3],
  };
  const grants = { [`${new URL(origin).origin},*`]: { setting: { "chosen-objects": [device] } } };
  return JSON.stringify({ profile: { content_settings: { exceptions: { usb_chooser_data: grants } } } });
}

/** A browser whose only USB device is the model on `port`, granted to `origin`. `options` are Playwright's. */
export async function launchWithUsb(port, origin, options = {}) {
  if (!process.env.CHROMIUM) throw new Error("Set CHROMIUM to the browser's path.");
  // Vitest runs these clean-ups last first.
  const file = scratchFolder(onTestFinished);
  await output("gcc", [
    "-O2",
    "-shared",
    "-fPIC",
    "-pthread",
    "-o",
    file("usbfs.so"),
    USBFS_SOURCE,
    RELAY_SOURCE,
    "-ldl",
  ]);
  onTestFinished(await serveRelay(port, file("usb.sock")));

  writeFileSync(file("device"), udevRecord(port.model));
  const announce = 'echo "testbed $UMOCKDEV_DIR"; exec sleep infinity';
  const umockdev = new Background("umockdev-run", ["-d", file("device"), "--", "sh", "-c", announce], {
    env: { ...process.env, TMPDIR: file() },
  });
  onTestFinished(() => umockdev.stop());
  const testbed = await umockdev.prints(/(?<=testbed )\S+(?=\n)/);

  mkdirSync(file("profile/Default"), { recursive: true });
  writeFileSync(file("profile/Default/Preferences"), preferences(port.model, origin));
  const wrapper = `#!/bin/sh\nLD_PRELOAD="${file("usbfs.so")}:libumockdev-preload.so.0" exec "$CHROMIUM" "$@"\n`;
  writeFileSync(file("chromium"), wrapper, { mode: 0o755 });
  const context = await chromium.launchPersistentContext(file("profile"), {
    ...options,
    executablePath: file("chromium"),
    env: { ...process.env, UMOCKDEV_DIR: testbed, LIBUSB_RELAY_SOCKET: file("usb.sock") },
  });
  onTestFinished(() => context.close());
  return context;
}
