// What a cell says about itself (TS 44.018 §9.1.31 to §9.1.43), without the rest octets.

import { fromHex } from "../bytes";
import { elementsOf } from "../codec/element";
import { declare } from "../codec/protocol";
import { optional } from "../codec/struct";
import { hex, octets, uint } from "../codec/values";
import { frequencyList, multibandList } from "./frequency-list";
import { layer3Code } from "./header";
import { locationArea } from "./identities";
import {
  cellOptions,
  cellSelection,
  channelDescription,
  controlChannelDescription,
  rachControl,
} from "./radio-elements";

const { tv, tlv } = elementsOf("TS 44.018");
const rr = (type: number): number => layer3Code("radioResource", type);

const rachExample = {
  maxRetransmissions: 7,
  spreadSlots: 12,
  cellBarred: false,
  noReestablishment: true,
  barredHighClasses: 0,
  noEmergencyCalls: true,
  barredClasses: 0,
};

export const systemInformationMessages = {
  systemInformation1: declare("TS 44.018 §9.1.31", rr(0x19), "network", { cellChannels: frequencyList, rachControl }, [
    [
      "0619 8fb38000000000000000000000000000 e50400",
      { cellChannels: fromHex("8fb38000000000000000000000000000"), rachControl: rachExample },
    ],
  ]),
  systemInformation2: declare("TS 44.018 §9.1.32", rr(0x1a), "network", {
    neighbours: frequencyList,
    nccPermitted: hex(8),
    rachControl,
  }),
  systemInformation2bis: declare("TS 44.018 §9.1.33", rr(0x02), "network", { neighbours: frequencyList, rachControl }),
  systemInformation2ter: declare("TS 44.018 §9.1.34", rr(0x03), "network", { neighbours: multibandList }),
  systemInformation2quater: declare("TS 44.018 §9.1.34a", rr(0x07), "network", {}),
  systemInformation3: declare(
    "TS 44.018 §9.1.35",
    rr(0x1b),
    "network",
    {
      cellIdentity: uint(16),
      locationArea,
      controlChannel: controlChannelDescription,
      cellOptions,
      cellSelection,
      rachControl,
    },
    [
      [
        "061b 0001 00f1100001 c90305 27 4700 e50400",
        {
          cellIdentity: 1,
          locationArea: { network: { mcc: "001", mnc: "01" }, lac: 1 },
          controlChannel: {
            release99Msc: true,
            attachDetach: true,
            accessGrantBlocks: 1,
            ccchConfiguration: "combined",
            pagingMultiframes: 5,
            periodicUpdate: 30,
          },
          cellOptions: { extension: 0, powerControl: false, dtx: "shallNot", radioLinkTimeout: 32 },
          cellSelection: {
            reselectHysteresis: 4,
            maxPowerLevel: 7,
            additionalParameters: false,
            halfRateCauses: false,
            minimumLevel: 0,
          },
          rachControl: rachExample,
        },
      ],
    ],
  ),
  systemInformation4: declare("TS 44.018 §9.1.36", rr(0x1c), "network", {
    locationArea,
    cellSelection,
    rachControl,
    cbch: optional(tv(0x64, "CBCH Channel Description", "10.5.2.5", channelDescription)),
    cbchAllocation: optional(tlv(0x72, "CBCH Mobile Allocation", "10.5.2.21", octets())),
  }),
  systemInformation5: declare("TS 44.018 §9.1.37", rr(0x1d), "network", { neighbours: frequencyList }),
  systemInformation5bis: declare("TS 44.018 §9.1.38", rr(0x05), "network", { neighbours: frequencyList }),
  systemInformation5ter: declare("TS 44.018 §9.1.39", rr(0x06), "network", { neighbours: multibandList }),
  systemInformation6: declare("TS 44.018 §9.1.40", rr(0x1e), "network", {
    cellIdentity: uint(16),
    locationArea,
    cellOptions,
    nccPermitted: hex(8),
  }),
  systemInformation13: declare("TS 44.018 §9.1.43a", rr(0x00), "network", {}),
};
