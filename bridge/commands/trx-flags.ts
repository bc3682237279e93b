// The flags that put the cell on a real radio behind osmo-trx.

import { type Command, Option } from "commander";
import { BANDS, findCarrier } from "../../gsm/bands";
import { BTS_PORT_OFFSET, TRX_BASE_PORT, TRX_PORTS } from "../../gsm/trx";
import { MOST_TRX_ATTENUATION_DB } from "../../web/settings";
import type { TrxChoice } from "../../worklets/interface/trx";
import { UserError } from "../errors";
import { formatAddress, type HostAndPort } from "../links/addresses";
import { UdpTrxLink } from "../links/udp-trx-link";
import { address, integer } from "./arguments";

const HIGHEST_BASE_PORT = 65536 - BTS_PORT_OFFSET - TRX_PORTS.length;
const DEFAULT_ATTENUATION_DB = 20;

export interface TrxFlags {
  readonly trx?: HostAndPort;
  readonly licensedArfcn?: number;
  readonly pcs?: boolean;
  readonly attenuation?: number;
}

export interface Trx {
  readonly choice: TrxChoice;
  readonly link: UdpTrxLink;
}

function chooseTrx(trx: HostAndPort, { licensedArfcn, pcs, attenuation }: TrxFlags): TrxChoice {
  if (licensedArfcn === undefined)
    throw new UserError("--trx transmits. Name the channel that you have the right to use with --licensed-arfcn N");
  const licensed = findCarrier(licensedArfcn, pcs ? "pcs1900" : "dcs1800");
  if (!licensed) throw new UserError(`ARFCN ${licensedArfcn} is in none of GSM 850, GSM 900, DCS 1800 and PCS 1900`);
  if (pcs && licensed.band !== "pcs1900") throw new UserError("--pcs needs an ARFCN from 512 to 810");
  return { kind: "trx", peer: formatAddress(trx), licensed, attenuationDb: attenuation ?? DEFAULT_ATTENUATION_DB };
}

/** The way to osmo-trx, if the flags name one. Nothing is sent yet. */
export async function openTrx(flags: TrxFlags): Promise<Trx | undefined> {
  if (flags.trx) return { choice: chooseTrx(flags.trx, flags), link: await UdpTrxLink.open(flags.trx) };
  if ([flags.licensedArfcn, flags.pcs, flags.attenuation].some((flag) => flag !== undefined))
    throw new UserError("--licensed-arfcn, --pcs and --attenuation need --trx");
  return undefined;
}

export function describeTrx({ peer, licensed }: TrxChoice): string {
  const { band, arfcn, downlinkHz } = licensed;
  return `It transmits through osmo-trx at ${peer}: ${BANDS[band].name}, ARFCN ${arfcn}, ${downlinkHz / 1e6} MHz.`;
}

export async function closeTrx({ choice, link }: Trx): Promise<void> {
  if (!(await link.close()))
    throw new UserError(`osmo-trx at ${choice.peer} did not answer POWEROFF. If it still runs, end it.`);
}

export function withTrxFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--trx <host[:port]>", "transmit through this osmo-trx, in place of the virtual air")
        .argParser(address(TRX_BASE_PORT, HIGHEST_BASE_PORT))
        .conflicts(["cells", "phones", "fast", "record", "seed"]),
    )
    .option("--licensed-arfcn <number>", "the channel that you have the right to transmit on", integer(0, 1023))
    .option("--pcs", "that ARFCN is in PCS 1900, not DCS 1800")
    .option(
      "--attenuation <dB>",
      `below the radio's full power (default: ${DEFAULT_ATTENUATION_DB})`,
      integer(0, MOST_TRX_ATTENUATION_DB),
    );
}
