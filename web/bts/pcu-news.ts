// What the user is told about the PCU.

import { PCU_INTERFACE_VERSION } from "../../gsm/gprs/pcu";
import type { PcuNews } from "../../worklets/interface/packet";
import type { Severity } from "../trace/trace";

const OURS = `this BTS speaks version ${PCU_INTERFACE_VERSION}. Use osmo-pcu 0.9 to 1.2.`;

export function describePcuNews(news: PcuNews): [Severity, string] {
  switch (news.what) {
    case "connected":
      return ["info", `The PCU is connected: osmo-pcu ${news.release}.`];
    case "otherVersion":
      return ["error", `osmo-pcu ${news.release} speaks version ${news.version} of the PCU interface, and ${OURS}`];
    case "gone":
      return news.atOnce
        ? [
            "error",
            `osmo-pcu ${news.release} left on being told of the cell. If its log names another version of the PCU interface: ${OURS}`,
          ]
        : ["info", "The PCU has gone. GPRS is not announced until it is back."];
    case "alert":
      return ["warning", `The PCU reports: ${news.text}`];
    case "unusable":
      return ["warning", `Something from the PCU was dropped: ${news.text}.`];
    case "late":
      return ["warning", `Blocks from the PCU came too late to be sent: ${news.blocks}.`];
  }
}
