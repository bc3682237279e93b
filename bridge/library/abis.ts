// The package's `webbts/abis`. It needs nothing of Node's.

export { fromHex, toHex } from "../../gsm/bytes";
export { type Channel, type ChannelKind, channelName } from "../../gsm/channel";
export { DecodeError, type Fault, type Field } from "../../gsm/codec/codec";
export { messageName } from "../../gsm/codec/protocol";
export {
  CONTROL_STREAM,
  encodeIpaFrame,
  IpaControl,
  type IpaControlMessage,
  IpaDeframer,
  type IpaFrame,
  OML_PORT,
  OML_STREAM,
  RSL_PORT,
} from "../../gsm/ipa";
export { decodeBroadcast, encodeBroadcast, Layer3, type Layer3Message, type Layer3Of } from "../../gsm/layer3/layer3";
export type { ObjectId } from "../../gsm/oml/objects";
export { Oml, type OmlMessage, type OmlOf } from "../../gsm/oml/oml";
export { Rsl, type RslMessage, type RslOf } from "../../gsm/rsl/rsl";
