import { b200Driver } from "./b200/driver";
import { bladeRfDriver } from "./bladerf/driver";
import type { UsbHost } from "./connection";

export const browserHost: UsbHost = {
  drivers: { b200: b200Driver, bladeRf: bladeRfDriver },
  devices: () => navigator.usb.getDevices(),
  now: () => performance.now(),
  pause: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
};
