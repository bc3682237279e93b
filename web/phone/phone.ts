import type { Carrier } from "../../gsm/bands";
import type { Channel } from "../../gsm/channel";
import type { PhoneEvent } from "../../worklets/interface/phone";
import type { PhoneContext } from "./context";
import { Mobility } from "./mobility";

export type Service = "Off" | "Searching" | "Reading the cell" | "Registering" | "Registered" | "Rejected";

export interface PhoneStatus {
  readonly imsi: string;
  readonly msisdn: string;
  readonly service: Service;
  readonly rejection?: string;
  readonly radioState: string;
  readonly tmsi?: number;
  readonly carrier?: Carrier;
  /** dBm */
  readonly level?: number;
  readonly timingAdvance?: number;
  readonly channel?: Channel;
  readonly cipher?: string;
}

/** Layer 3 of a simulated phone. */
export class Phone {
  private readonly mobility: Mobility;

  constructor(private readonly context: PhoneContext) {
    this.mobility = new Mobility(context);
  }

  get status(): PhoneStatus {
    const { imsi, msisdn, tmsi } = this.context.sim;
    const { cell, assignment, cipher, timingAdvance, machine } = this.mobility.radio;
    const { service } = this;
    return {
      imsi,
      msisdn,
      tmsi,
      service,
      rejection: service === "Rejected" ? this.mobility.rejection : undefined,
      radioState: machine.state,
      carrier: cell?.carrier,
      level: cell && Number.isFinite(cell.level) ? cell.level : undefined,
      timingAdvance,
      channel: assignment?.channel,
      cipher,
    };
  }

  switchOn(): void {
    this.mobility.radio.machine.fire("switchOn");
  }

  onEvent(event: PhoneEvent): void {
    this.mobility.radio.onEvent(event);
  }

  private get service(): Service {
    const radio = this.mobility.radio.machine.state;
    switch (this.mobility.machine.state) {
      case "noCell":
        return radio === "off" ? "Off" : radio === "reading" ? "Reading the cell" : "Searching";
      case "updating":
      case "attempting":
        return "Registering";
      case "registered":
        return "Registered";
      case "rejected":
        return "Rejected";
    }
  }
}
