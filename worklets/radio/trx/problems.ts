import type { TrxCommand } from "../../../gsm/trx";
import type { RadioProblem } from "../../interface/radio-fault";

function problem(cause: string, fix: string): RadioProblem {
  return { kind: "failed", cause, fix };
}

export function noAnswer(peer: string, mayBeOn: boolean): RadioProblem {
  return mayBeOn
    ? problem(
        `osmo-trx at ${peer} stopped answering.`,
        "If it still runs, it may still transmit: end it. The cell comes back when it is started again.",
      )
    : problem(
        `osmo-trx at ${peer} does not answer.`,
        "Start it, with `bind-ip` and `base-port` as in --trx, and this host as its `remote-ip`.",
      );
}

export function refused(peer: string, command: TrxCommand): RadioProblem {
  return problem(
    `osmo-trx at ${peer} refused ${command.join(" ")}.`,
    command[0] === "SETFORMAT" ? "Use a release that has TRXD version 1." : "Its log says why.",
  );
}

export function noBursts(peer: string, hasClock: boolean): RadioProblem {
  return problem(
    `osmo-trx at ${peer} was switched on, but ${hasClock ? "sends only its clock" : "has gone silent"}.`,
    hasClock
      ? "Let UDP through from its base port + 2 to our base port + 102."
      : "See in its log whether the device still delivers samples.",
  );
}

export function mixedTrainingSequences(tn: number): RadioProblem {
  return problem(
    `Timeslot ${tn} has another training sequence than timeslot 0, and osmo-trx listens for only one.`,
    "Remove `training_sequence_code` from the BSC's configuration.",
  );
}

export function bridgeLost(reason: string): RadioProblem {
  return problem(
    reason || "The bridge does not answer, or does not accept this page's token.",
    "Keep `webbts serve` running, and open the whole address that it printed in one tab only.",
  );
}
