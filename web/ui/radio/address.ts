// The choice of radio is part of the page's address, so it outlasts a reload. Permission to transmit never does.

const PARAMETER = "radio";

export function wantsUsbRadio(): boolean {
  return new URLSearchParams(location.search).get(PARAMETER) === "usb";
}

export function addressFor(usbRadio: boolean): string {
  return `${location.pathname}${usbRadio ? `?${PARAMETER}=usb` : ""}${location.hash}`;
}
