// The flags that seat many tabs on one bridge, and serve other machines.

import { isIP } from "node:net";
import { type Command, Option } from "commander";
import { formatUnitId } from "../../gsm/ipa";
import { defaultLabFile } from "../../web/config/lab-file";
import { labOptions, withOverrides } from "../../web/config/lab-options";
import { UserError } from "../errors";
import { Classroom, MOST_SEATS } from "../server/classroom";
import { LOOPBACK } from "../links/addresses";
import type { BridgeOptions } from "../server/server";
import { TlsIdentity } from "../server/tls";
import { integer, reject } from "./arguments";
import type { LabFlags } from "./lab-flags";

export interface ClassroomFlags {
  readonly classroom?: number;
  readonly listen?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

function secureAccess({ listen, tlsCert, tlsKey }: ClassroomFlags): BridgeOptions["secure"] {
  if (tlsCert && tlsKey) return { address: listen ?? LOOPBACK, identity: new TlsIdentity(tlsCert, tlsKey) };
  if (listen) throw new UserError("--listen needs --tls-cert and --tls-key: other machines are served over https only");
  if (tlsCert !== undefined || tlsKey !== undefined) throw new UserError("--tls-cert and --tls-key go together");
  return undefined;
}

export function classroomOptions(
  flags: ClassroomFlags & LabFlags,
  config = defaultLabFile(),
): Pick<BridgeOptions, "classroom" | "secure"> {
  const { unitId: first, cells } = labOptions(withOverrides(config, flags));
  if (flags.classroom && !flags.bsc)
    throw new UserError("--classroom needs --bsc. Without it, each tab has a network of its own already");
  return {
    classroom: flags.classroom ? new Classroom(flags.classroom, first, cells) : undefined,
    secure: secureAccess(flags),
  };
}

export function describeClassroom({ seats }: Classroom): string {
  const unitIds = seats.flatMap((seat) => seat.unitIds).map(formatUnitId);
  return `Each tab gets a seat of its own, up to ${seats.length}: unit ids ${unitIds[0]} to ${unitIds[unitIds.length - 1]}.`;
}

export function withClassroomFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--classroom <seats>", "give each tab its own unit id, counting up from --unit-id")
        .argParser(integer(1, MOST_SEATS))
        .conflicts(["trx", "pcuSocket"]),
    )
    .addOption(
      new Option("--listen <ip>", "serve other machines on this address, over https")
        .argParser((text) => (isIP(text) ? text : reject("an IP address of this machine, or 0.0.0.0")))
        .conflicts("trx"),
    )
    .option("--tls-cert <file>", "the certificate, in PEM, for the name that browsers use")
    .option("--tls-key <file>", "its private key");
}
