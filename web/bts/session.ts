// All that belongs to one OML connection. The next connection gets a new session, so nothing stale survives.

import { OML_STREAM } from "../../gsm/ipa";
import type { CellEvent } from "../../worklets/interface/cell";
import type { LinkName } from "../abis/link";
import type { Reporter } from "../trace";
import { CellReports } from "./cell-reports";
import { Connection, type Progress } from "./connection";
import type { BtsContext } from "./context";
import type { Loss } from "./diagnosis";
import { Equipment } from "./equipment";
import { OmlAgent } from "./oml-agent";
import { RslAgent } from "./rsl-agent";

export interface SessionHandlers {
  /** Something happened that may have moved the bring-up on. */
  changed(): void;
  lost(loss: Omit<Loss, "wasInService">): void;
}

export class Session {
  readonly equipment: Equipment;
  readonly rslAgent: RslAgent;
  readonly reports: CellReports;
  readonly oml: Connection;
  rsl?: Connection;
  private rslStream = 0;
  private readonly omlAgent: OmlAgent;

  constructor(
    private readonly bts: BtsContext,
    reporter: Reporter,
    private readonly handlers: SessionHandlers,
  ) {
    this.equipment = new Equipment(bts, {
      isRslUp: () => this.rsl?.isIdentified ?? false,
      timeslotStopped: (tn) => this.rslAgent.dedicated.onTimeslotStopped(tn),
      sendRsl: (message) => this.rslAgent.send(message),
    });
    this.rslAgent = new RslAgent(bts, this.equipment, reporter, (payload) => this.rsl?.send(this.rslStream, payload));
    this.omlAgent = new OmlAgent(this.equipment, reporter, {
      send: (payload) => this.oml.send(OML_STREAM, payload),
      connectRsl: (port, stream) => this.connectRsl(port, stream),
    });
    this.reports = new CellReports(bts, this.equipment, {
      send: this.rslAgent.send,
      raiseAlarm: (text) => this.omlAgent.raiseAlarm(text),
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

  onEvent(event: Exclude<CellEvent, { type: "wasReset" | "pcu" }>): void {
    switch (event.type) {
      case "carrierSet":
        if (event.onAir) this.equipment.radioCarrier.machine.fire("running");
        return this.review();
      case "timeslotSet":
        if (event.running) this.equipment.channels[event.tn].machine.fire("running");
        return this.review();
      case "timeslotSwitched":
        return this.equipment.dynamicTimeslot(event.tn)?.machine.fire("switched", event.fn);
      default:
        return "channel" in event ? this.rslAgent.dedicated.onEvent(event) : this.reports.onEvent(event);
    }
  }

  close(): void {
    this.oml.close();
    this.rsl?.close();
  }

  /** The BSC may name another address too. The link ignores it: it goes only to the host that the user gave. */
  private connectRsl(port: number, stream: number): void {
    this.rsl?.close();
    this.rslStream = stream;
    this.rsl = new Connection(
      this.bts,
      { link: "rsl", port },
      {
        identified: () => this.review(),
        frame: (frame) => {
          if (frame.stream === stream) this.rslAgent.receive(frame.payload);
        },
        lost: (progress, failure) => this.lose("rsl", progress, failure),
      },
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
