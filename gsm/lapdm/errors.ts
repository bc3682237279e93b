/** What a data link can complain of (TS 44.006 §4.1.3.5), with RSL's codes for it (TS 48.058 §9.3.22). */
export const LINK_ERRORS = {
  t200Expired: 1,
  reestablishmentRequest: 2,
  unsolicitedUa: 3,
  unsolicitedDm: 4,
  unsolicitedDmWhenEstablished: 5,
  unsolicitedSupervisoryResponse: 6,
  sequenceError: 7,
  badUnnumberedFrame: 8,
  badSupervisoryFrame: 9,
  badMoreBit: 10,
  badInformationLength: 11,
  frameNotImplemented: 12,
  sabmWhenEstablished: 13,
  sabmWithInformation: 14,
} as const;

export type LinkError = keyof typeof LINK_ERRORS;
