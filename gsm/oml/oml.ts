// The operation and maintenance link's messages (TS 52.021 §8), and those that ip.access added.

import { cite } from "../codec/element";
import { type Declaration, declare, type Examples, type MessageOf, Protocol } from "../codec/protocol";
import { type Members, optional, type Struct } from "../codec/struct";
import { Attribute } from "./attributes";
import { formattedCode, ipAccessCode, omlHeader } from "./header";
import { btsObject, channelObject, SITE_MANAGER, trxObject } from "./objects";

const spec = (clause: string): string => cite("TS 52.021", clause);

type Optional<M extends Members> = { [Key in keyof M]: ReturnType<typeof optional<M[Key]>> };

function allOptional<M extends Members>(members: M): Optional<M> {
  return Object.fromEntries(Object.entries(members).map(([key, member]) => [key, optional(member)])) as Optional<M>;
}

type Procedure<Name extends string, M extends Members> = Record<Name | `${Name}Ack`, Declaration<Struct<M>>> &
  Record<`${Name}Nack`, Declaration<Struct<Optional<M> & { cause: typeof Attribute.nackCause }>>>;

/** A request and its two answers, which repeat its attributes and take the next two codes (§8.2). */
function procedure<Name extends string, M extends Members>(
  name: Name,
  clause: string,
  code: number,
  attributes: M,
  examples?: Examples<M>,
): Procedure<Name, M> {
  return {
    [name]: declare(spec(clause), code, "bsc", attributes, examples),
    [`${name}Ack`]: declare(spec(clause), code + 1, "bts", attributes),
    [`${name}Nack`]: declare(spec(clause), code + 2, "bts", { ...allOptional(attributes), cause: Attribute.nackCause }),
  } as Procedure<Name, M>;
}

export const Oml = new Protocol("OML", omlHeader, {
  swActivatedReport: declare(spec("8.3.7"), formattedCode(0x10), "bts", {}, [
    ["80800005 10 00ffffff", { object: SITE_MANAGER }],
  ]),
  stateChangedEventReport: declare(
    spec("8.8.1"),
    formattedCode(0x61),
    "bts",
    allOptional({
      operational: Attribute.operationalState,
      availability: Attribute.availability,
      administrative: Attribute.administrativeState,
    }),
    [
      [
        "8080000d 61 0100ffff 2401 07000103 0401",
        { object: btsObject(0), operational: "disabled", availability: ["offLine"], administrative: "locked" },
      ],
    ],
  ),
  failureEventReport: declare(spec("8.8.2"), formattedCode(0x62), "bts", {
    eventType: Attribute.eventType,
    severity: Attribute.severity,
    probableCause: Attribute.probableCause,
    text: optional(Attribute.additionalText),
    info: optional(Attribute.additionalInfo),
  }),

  ...procedure(
    "setBtsAttributes",
    "8.6.1",
    formattedCode(0x41),
    allOptional({
      interferenceBoundaries: Attribute.interferenceBoundaries,
      interferencePeriods: Attribute.interferencePeriods,
      connectionFailure: Attribute.connectionFailure,
      t200: Attribute.t200,
      maxTimingAdvance: Attribute.maxTimingAdvance,
      overloadPeriod: Attribute.overloadPeriod,
      loadThreshold: Attribute.loadThreshold,
      loadIndicationPeriod: Attribute.loadIndicationPeriod,
      rachBusyThreshold: Attribute.rachBusyThreshold,
      rachAveragingSlots: Attribute.rachAveragingSlots,
      t3105: Attribute.t3105,
      ny1: Attribute.ny1,
      bcchArfcn: Attribute.bcchArfcn,
      bsic: Attribute.bsic,
      startingTime: Attribute.startingTime,
      cellGlobalIdentity: Attribute.cellGlobalIdentity,
    }),
  ),
  ...procedure(
    "setRadioCarrierAttributes",
    "8.6.2",
    formattedCode(0x44),
    allOptional({ powerReduction: Attribute.powerReduction, arfcns: Attribute.arfcnList }),
    [
      [
        "8080000c 44 020000ff 2d00 0500020367",
        { object: trxObject("radioCarrier", 0, 0), powerReduction: 0, arfcns: [871] },
      ],
    ],
  ),
  ...procedure(
    "setChannelAttributes",
    "8.6.3",
    formattedCode(0x47),
    allOptional({
      combination: Attribute.combination,
      hsn: Attribute.hsn,
      maio: Attribute.maio,
      arfcns: Attribute.arfcnList,
      startingTime: Attribute.startingTime,
      tsc: Attribute.tsc,
    }),
    [["80800009 47 03000001 0d08 4007", { object: channelObject(0, 0, 1), combination: "sdcch8Cbch", tsc: 7 }]],
  ),
  ...procedure("changeAdministrativeState", "8.8.5", formattedCode(0x69), { state: Attribute.administrativeState }),
  ...procedure("opstart", "8.9.2", formattedCode(0x74), {}),

  getAttributes: declare(spec("8.11.1"), formattedCode(0x81), "bsc", { wanted: Attribute.requiredAttributes }, [
    ["8080000a 81 0100ffff 1a00021e41", { object: btsObject(0), wanted: ["features", "software"] }],
  ]),
  getAttributesResponse: declare(spec("8.11.3"), formattedCode(0x82), "bts", { info: Attribute.responseInfo }),
  getAttributesNack: declare(spec("8.11.1"), formattedCode(0x83), "bts", { cause: Attribute.nackCause }),

  ...procedure(
    "rslConnect",
    "ip.access",
    ipAccessCode(0xe0),
    allOptional({ stream: Attribute.streamId, port: Attribute.destinationPort, ip: Attribute.destinationIp }),
    [
      [
        "1080000a 0d636f6d2e697061636365737300 e0 040000ff 8500 810bbb",
        { object: trxObject("basebandTransceiver", 0, 0), stream: 0, port: 3003 },
      ],
    ],
  ),
  ...procedure(
    "setIpAccessAttributes",
    "ip.access",
    ipAccessCode(0xf5),
    allOptional({
      nsei: Attribute.nsei,
      nsTimers: Attribute.nsTimers,
      bssgpTimers: Attribute.bssgpTimers,
      routingAreaCode: Attribute.routingAreaCode,
      gprsPaging: Attribute.gprsPaging,
      bvci: Attribute.bvci,
      rlcTimers: Attribute.rlcTimers,
      codingSchemes: Attribute.codingSchemes,
      rlcTimers2: Attribute.rlcTimers2,
      rlcTimers3: Attribute.rlcTimers3,
      nsvci: Attribute.nsvci,
      nsLink: Attribute.nsLink,
    }),
  ),
});

export type OmlMessage = MessageOf<typeof Oml>;
export type OmlType = OmlMessage["type"];
export type OmlOf<Type extends OmlType> = Extract<OmlMessage, { type: Type }>;
