// What can go wrong with any USB radio, in words for the user.

import { RadioFault, type RadioProblem } from "../../interface/radio-fault";

export const UNPLUGGED: RadioProblem = {
  kind: "unplugged",
  cause: "The radio is not connected.",
  fix: "Plug it in, and it is opened again. If it has just been given its firmware, choose it once more.",
};

const NO_PERMISSION: RadioProblem = {
  kind: "noPermission",
  cause: "The system does not let the browser open the radio.",
  fix: "On Linux, install the vendor's udev rule and plug it in again. On Windows, bind it to WinUSB with Zadig.",
};

const BUSY: RadioProblem = {
  kind: "busy",
  cause: "Another program or tab is using the radio.",
  fix: "Close that, for example osmo-trx or another webbts, and choose the radio again.",
};

export const SILENT: RadioProblem = {
  kind: "failed",
  cause: "The radio stopped sending samples.",
  fix: "It is opened again. If this goes on, try another cable, or give it its own power supply.",
};

export const UNANSWERED: RadioProblem = { ...SILENT, cause: "The radio stopped answering commands." };

export const TOO_SLOW: RadioProblem = {
  kind: "tooSlow",
  cause: "Samples are being lost: the USB link or this computer is too slow.",
  fix: "Use a USB 3 port without a hub, plug in the computer's power, and close other busy programs.",
};

export const CLIPPING: RadioProblem = {
  kind: "clipping",
  cause: "The receiver is clipping.",
  fix: "Lower the receive gain, or move phones and the transmit antenna further from the receive antenna.",
};

export function explain(error: unknown): RadioProblem {
  if (error instanceof RadioFault) return error.problem;
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (name === "SecurityError") return NO_PERMISSION;
  if (name === "NetworkError" && message.includes("claim")) return BUSY;
  if (name === "NotFoundError") return UNPLUGGED;
  return { ...SILENT, cause: `The radio failed: ${message}` };
}

/** Whether trying again may help without the user's doing anything in the page. */
export function isPassing({ kind }: RadioProblem): boolean {
  return kind === "unplugged" || kind === "restarting" || kind === "failed";
}
