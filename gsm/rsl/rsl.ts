import { type MessageOf, Protocol } from "../codec/protocol";
import { commonChannelMessages } from "./common-channel";
import { dedicatedChannelMessages } from "./dedicated-channel";
import { rslHeader } from "./header";
import { mediaMessages } from "./media";
import { radioLinkMessages } from "./radio-link";

/** The radio signalling link (TS 48.058). */
export const Rsl = new Protocol("RSL", rslHeader, {
  ...radioLinkMessages,
  ...dedicatedChannelMessages,
  ...commonChannelMessages,
  ...mediaMessages,
});

export type RslMessage = MessageOf<typeof Rsl>;
export type RslType = RslMessage["type"];
export type RslOf<Type extends RslType> = Extract<RslMessage, { type: Type }>;
