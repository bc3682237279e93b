// All that belongs to one OML connection. The next connection gets a new session, so nothing stale survives.

import { OML_STREAM } from "../../gsm/ipa";
import type { CellEvent } from "../../worklets/interface/cell";
import type { LinkName } from "../abis/link";
import type { Reporter } from "../trace/trace";
import { CellReports } from "./cell-reports";
import { Connection, type Progress } from "./connection";
import type { BtsContext } from "./context";
import type { Loss } from "./diagnosis";
import { Equipment } from "./equipment";
import type { LogicalChannel } from "./logical-channel";
import { OmlAgent } from "./oml-agent";
import { RslAgent } from "./rsl-agent";

export interface SessionHandlers {
  /** Something happened that may have moved the bring-up on. */
  changed(): void;
  lost(loss: Omit<Loss, "wasInService">): void;
}

/** A TRX's RSL link, and what speaks on it. */
interface TrxLink {
  readonly agent: RslAgent;
  readonly reports: CellReports;
  connection?: Connection;
  stream: number;
}

export class Session {
  readonly equipment: Equipment;
  readonly oml: Connection;
  /** By TRX. */
  readonly links: readonly TrxLink[];
  private readonly omlAgent: OmlAgent;

  constructor(
    private readonly bts: BtsContext,
    reporter: Reporter,
    private readonly handlers: SessionHandlers,
  ) {
    this.equipment = new Equipment(bts, {
      isRslUp: (trx) => this.links[trx].connection?.isIdentified ?? false,
      timeslotStopped: (trx, tn) => this.links[trx].agent.dedicated.onTimeslotStopped(tn),
      sendRsl: (trx, message) => this.links[trx].agent.send(message),
    });
    this.links = this.equipment.trxs.map((trx) => {
      const agent = new RslAgent(trx, reporter, (payload) => link.connection?.send(link.stream, payload));
      const raiseAlarm = (text: string): void => this.omlAgent.raiseAlarm(text);
      const reports = new CellReports(bts, this.equipment, { send: agent.send, raiseAlarm });
      const link: TrxLink = { agent, reports, stream: 0 };
      return link;
    });
    this.omlAgent = new OmlAgent(this.equipment, reporter, {
      send: (payload) => this.oml.send(OML_STREAM, payload),
      connectRsl: (trx, port, stream) => this.connectRsl(trx, port, stream),
    });
    this.oml = new Connection(
      bts,
      { link: "oml" },
      {
        identified: () => {
          this.omlAgent.announce();
          handlers.changed();
        },
        frame: ({ stream, payload }) => {
          if (stream === OML_STREAM) this.omlAgent.receive(payload);
          handlers.changed();
        },
        lost: (progress, failure) => this.lose("oml", progress, failure),
      },
    );
  }

  /** The first TRX's. */
  get rsl(): Connection | undefined {
    return this.links[0].connection;
  }

  /** The dedicated channels that are in use, on every TRX. */
  get activeChannels(): (Pick<LogicalChannel, "channel" | "machine"> & { readonly trx: number })[] {
    return this.links.flatMap(({ agent }, trx) =>
      agent.dedicated.channels.flatMap(({ channel, machine }) =>
        machine.state === "idle" ? [] : { channel, machine, trx },
      ),
    );
  }

  onEvent(event: Exclude<CellEvent, { type: "wasReset" | "pcu" }>, number: number): void {
    const trx = this.equipment.trxs[number];
    const { agent, reports } = this.links[number];
    switch (event.type) {
      case "carrierSet":
        if (event.onAir) trx.radioCarrier.machine.fire("running");
        return this.review();
      case "timeslotSet":
        if (event.running) trx.channels[event.tn].machine.fire("running");
        return this.review();
      case "timeslotSwitched":
        return trx.dynamicTimeslot(event.tn)?.machine.fire("switched", event.fn);
      default:
        return "channel" in event ? agent.dedicated.onEvent(event) : reports.onEvent(event);
    }
  }

  close(): void {
    this.oml.close();
    for (const { connection } of this.links) connection?.close();
  }

  /** The BSC may name another address too. The link ignores it: it goes only to the host that the user gave. */
  private connectRsl(trx: number, port: number, stream: number): void {
    const link = this.links[trx];
    link.connection?.close();
    link.stream = stream;
    link.connection = new Connection(
      this.bts,
      { link: "rsl", port },
      {
        identified: () => this.review(),
        frame: (frame) => {
          if (frame.stream === stream) link.agent.receive(frame.payload);
        },
        lost: (progress, failure) => this.lose("rsl", progress, failure),
      },
      trx,
    );
  }

  private review(): void {
    this.omlAgent.review();
    this.handlers.changed();
  }

  private lose(link: LinkName, progress: Progress, failure: string | undefined): void {
    this.handlers.lost({ link, progress, failure, refusal: this.omlAgent.lastRefusal });
  }
}
