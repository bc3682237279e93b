// Turns the way a connection ended into its likely cause and what to do about it.

import { formatUnitId, type UnitId } from "../../gsm/ipa";
import { BRIDGE_LOST, BRIDGE_UNREACHABLE, type LinkName, PEER_NOT_READING } from "../abis/link";
import { NO_ANSWER, type Progress } from "./connection";

export interface Problem {
  readonly cause: string;
  readonly fix: string;
}

export interface Loss {
  readonly link: LinkName;
  readonly progress: Progress;
  readonly failure?: string;
  readonly wasInService: boolean;
  /** The last thing that we refused the BSC, and why. osmo-bsc drops a BTS that refuses anything. */
  readonly refusal?: Problem;
}

function unreachable(peer: string, { link, failure }: Loss): Problem {
  const what = link === "oml" ? `The BSC at ${peer}` : `The RSL port of the BSC at ${peer}`;
  switch (failure) {
    case "ECONNREFUSED":
      return {
        cause: `${what} is unreachable: the connection was refused.`,
        fix: "Start osmo-bsc, and check --bsc against the `ipa bind` address in its configuration.",
      };
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return {
        cause: `${what} is unreachable: that host name is unknown.`,
        fix: "Check the name in --bsc, or give an IP address.",
      };
    default:
      return {
        cause: `${what} is unreachable (${failure ?? "closed"}).`,
        fix: "Check the address in --bsc, and that no firewall blocks TCP ports 3002 and 3003.",
      };
  }
}

export function diagnose(peer: string, unitId: UnitId, loss: Loss): Problem {
  const { link, progress, failure, wasInService, refusal } = loss;
  const name = link.toUpperCase();
  if (failure === BRIDGE_UNREACHABLE || failure === BRIDGE_LOST) {
    return {
      cause: "The bridge does not answer, or does not accept this page's token.",
      fix: "Run `webbts serve` and open the whole address that it prints, which holds the token.",
    };
  }
  if (progress === "connecting") return unreachable(peer, loss);
  if (progress === "open") {
    return {
      cause: `Something listens at ${peer}, but it did not ask for our identity as a BSC does.`,
      fix: "Check the port in --bsc: osmo-bsc takes OML on 3002.",
    };
  }
  if (failure === NO_ANSWER || failure === PEER_NOT_READING) {
    return {
      cause: `The BSC at ${peer} stopped answering on ${name}.`,
      fix: "Check that it is running and that the network to it is up.",
    };
  }
  if (link === "oml" && progress === "identified") {
    return {
      cause: `The BSC at ${peer} rejected unit id ${formatUnitId(unitId)}.`,
      fix: `Add \`ipa unit-id ${unitId.site} ${unitId.bts}\` to a bts in its configuration, or give --unit-id one that it has.`,
    };
  }
  if (wasInService) {
    return {
      cause: `The BSC at ${peer} closed the ${name} link.`,
      fix: "If it did not restart, see whether another BTS uses the same unit id.",
    };
  }
  return (
    refusal ?? {
      cause: `The BSC at ${peer} closed the ${name} link during bring-up, as it does when its configuration needs a feature that this BTS lacks.`,
      fix: "Set `gprs mode gprs` in place of `egprs`, and for hopping give --carriers 2 or more. The BSC's log names the feature.",
    }
  );
}
