import type { Decoded, Fault } from "../codec/codec";
import { named } from "../codec/values";
import { LINK_ERRORS } from "../lapdm/errors";

/** TS 48.058 §9.3.26 */
export const rslCause = named(8, {
  radioInterfaceFailure: 0x00,
  radioLinkFailure: 0x01,
  handoverAccessFailure: 0x02,
  operatorIntervention: 0x07,
  normal: 0x0f,
  equipmentFailure: 0x20,
  radioResourceNotAvailable: 0x21,
  terrestrialChannelFailure: 0x22,
  ccchOverload: 0x23,
  acchOverload: 0x24,
  processorOverload: 0x25,
  resourceNotAvailable: 0x2f,
  serviceNotAvailable: 0x3f,
  encryptionNotImplemented: 0x40,
  serviceNotImplemented: 0x4f,
  channelAlreadyActive: 0x50,
  invalidMessage: 0x5f,
  discriminatorError: 0x60,
  messageTypeError: 0x61,
  messageSequenceError: 0x62,
  generalElementError: 0x63,
  mandatoryElementError: 0x64,
  optionalElementError: 0x65,
  elementNonExistent: 0x66,
  elementLengthError: 0x67,
  invalidElementContents: 0x68,
  protocolError: 0x6f,
});
export type RslCause = Decoded<typeof rslCause>;

export const CAUSE_OF_FAULT: Readonly<Record<Fault, RslCause>> = {
  tooShort: "elementLengthError",
  unknownDiscriminator: "discriminatorError",
  unknownType: "messageTypeError",
  unknownElement: "elementNonExistent",
  missingElement: "mandatoryElementError",
  invalidElement: "invalidElementContents",
};

export const linkErrorCause = named(8, LINK_ERRORS);
