import { concat, padded, toHex } from "../bytes";
import { type DecodeError, type Field, shifted } from "../codec/codec";
import { type MessageOf, Protocol } from "../codec/protocol";
import { callControlMessages } from "./call-control";
import { layer3Header, type ProtocolName, PROTOCOLS } from "./header";
import { mobilityMessages } from "./mobility";
import { radioResourceMessages } from "./radio-resource";
import { serviceMessages } from "./services";
import { systemInformationMessages } from "./system-information";

export const Layer3 = new Protocol("layer 3", layer3Header, {
  ...systemInformationMessages,
  ...radioResourceMessages,
  ...mobilityMessages,
  ...callControlMessages,
  ...serviceMessages,
});

export type Layer3Message = MessageOf<typeof Layer3>;
export type Layer3Type = Layer3Message["type"];
export type Layer3Of<Type extends Layer3Type> = Extract<Layer3Message, { type: Type }>;

export function protocolOf(type: Layer3Type): ProtocolName {
  const discriminator = Layer3.messages[type].code >> 8;
  return (
    (Object.keys(PROTOCOLS) as ProtocolName[]).find((name) => PROTOCOLS[name] === discriminator) ?? "radioResource"
  );
}

/** A control channel's block. */
export const BLOCK_OCTETS = 23;
/** What is left of a SACCH block after the headers of layers 1 and 2. */
export const SACCH_MESSAGE_OCTETS = 19;
const HEADER_OCTETS = 2;
const SI2TER_OCTETS = 18;

// Broadcast messages have no LAPDm length. A pseudo length stands in for it, and leaves out the
// rest octets so that phase 1 phones skip them (TS 44.018 §10.5.2.19).

export function encodeBroadcast(
  message: Layer3Message,
  length = BLOCK_OCTETS,
  restOctets: ArrayLike<number> = [],
): Uint8Array {
  const bytes = Layer3.encode(message);
  return padded(concat([(bytes.length << 2) | 1], bytes, restOctets), length);
}

function broadcastMessage(block: Uint8Array): Uint8Array {
  // §9.1.34: SI2ter is to be read whatever its pseudo length. Some real cells send zero.
  const isSi2ter = ((block[1] << 8) | block[2]) === Layer3.messages.systemInformation2ter.code;
  return block.subarray(1, 1 + (isSi2ter ? SI2TER_OCTETS : Math.max(HEADER_OCTETS, block[0] >> 2)));
}

export function decodeBroadcast(block: Uint8Array): Layer3Message | DecodeError {
  return Layer3.decode(broadcastMessage(block));
}

export function restOctets(block: Uint8Array): Uint8Array {
  return block.subarray(1 + broadcastMessage(block).length);
}

export function dissectBroadcast(block: Uint8Array): Field {
  const message = broadcastMessage(block);
  const tree = shifted(Layer3.dissect(message), 8);
  const leaf = (label: string, text: string, start: number, end: number): Field[] =>
    end > start ? [{ label, text, startBit: 8 * start, endBit: 8 * end, children: [] }] : [];
  return {
    ...tree,
    startBit: 0,
    endBit: 8 * block.length,
    children: [
      ...leaf("L2 pseudo length", String(block[0] >> 2), 0, Math.min(1, block.length)),
      ...tree.children,
      ...leaf("Rest octets", toHex(restOctets(block), " "), 1 + message.length, block.length),
    ],
  };
}

export const NOBODY_PAGED: Layer3Message = {
  type: "pagingRequest1",
  channelsNeeded: 0,
  pageMode: "normal",
  first: { kind: "none" },
};
/** What a CCCH sends when it has nothing to say. */
export const EMPTY_PAGING = encodeBroadcast(NOBODY_PAGED);
