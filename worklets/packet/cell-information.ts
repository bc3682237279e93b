// All that the PCU is told about its cell, in one primitive.

import { PCU_INTERFACE_VERSION, PCU_NSVCS, PCU_TRXS, type PcuOf } from "../../gsm/gprs/pcu";
import type { Layer3Of } from "../../gsm/layer3/layer3";
import { range } from "../../gsm/numbers";
import { TIMESLOTS } from "../../gsm/tdma/time";
import type { GprsSettings } from "../interface/packet";
import type { PacketChannel } from "./packet-channel";

type Information = PcuOf<"information">;

function describeTrx(channels: readonly PacketChannel[]): Information["trxs"][number] {
  return {
    arfcn: channels.at(0)?.settings?.arfcn ?? 0,
    packetSlots: channels.reduce((mask, { tn }) => mask | (1 << tn), 0),
    timeslots: range(TIMESLOTS).map((tn) => ({
      tsc: channels.find((channel) => channel.tn === tn)?.settings?.tsc ?? 0,
      hopping: false,
      hsn: 0,
      maio: 0,
      allocationBits: 0,
      allocation: new Uint8Array(8),
    })),
  };
}

export function describeCell(
  gprs: GprsSettings,
  { cellIdentity, locationArea: { network, lac } }: Layer3Of<"systemInformation3">,
  bsic: number,
  channels: readonly PacketChannel[],
): Information {
  const nsvcs = range(PCU_NSVCS).map((index) => gprs.nsvcs.at(index));
  return {
    ...gprs,
    type: "information",
    version: PCU_INTERFACE_VERSION,
    active: true,
    trxs: range(PCU_TRXS).map((trx) =>
      describeTrx(channels.filter((channel) => channel.trx === trx && channel.settings)),
    ),
    bsic,
    mcc: Number(network.mcc),
    mnc: Number(network.mnc),
    mncHasThreeDigits: network.mnc.length === 3,
    lac,
    cellIdentity,
    nsvcis: nsvcs.map((nsvc) => nsvc?.nsvci ?? 0),
    localPorts: nsvcs.map((nsvc) => nsvc?.localPort ?? 0),
    remotePorts: nsvcs.map((nsvc) => nsvc?.remotePort ?? 0),
    addressTypes: nsvcs.map((nsvc) => (nsvc ? "ipv4" : "none")),
    remoteAddresses: nsvcs.map((nsvc) => ({ ip: nsvc?.remoteIp ?? "0.0.0.0" })),
  };
}
