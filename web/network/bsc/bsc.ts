// Accepts A-bis connections and finds out whose they are.

import { formatUnitId, OML_STREAM, parseUnitId, trxInUnitId, type UnitId } from "../../../gsm/ipa";
import type { MobileIdentity } from "../../../gsm/layer3/identities";
import { IpaStream } from "../../abis/ipa-stream";
import type { LinkName, Stream, StreamHandlers } from "../../abis/link";
import type { CellPlan } from "../plan";
import { Cell } from "./cell";
import type { BscContext } from "./context";
import { OmlManager, RSL_STREAM } from "./oml-manager";
import { arfcnsOf } from "./trx-plan";

const FIRST_GATEWAY_PORT = 20000;
const GATEWAY_PORTS = 20000;

/** The links of a BTS that is connected. */
interface Site {
  readonly plan: CellPlan;
  readonly oml: IpaStream;
  readonly manager: OmlManager;
  /** By TRX. */
  readonly rsl: Map<number, IpaStream>;
  cell?: Cell;
}

export class Bsc {
  private readonly sites = new Map<CellPlan, Site>();
  private connections = 0;

  constructor(readonly context: BscContext) {}

  get cells(): Cell[] {
    return [...this.sites.values()].flatMap(({ cell }) => cell ?? []);
  }

  page(imsi: string, identity: MobileIdentity): void {
    for (const cell of this.cells) cell.page(imsi, identity);
  }

  nextSpeechPort(): number {
    return FIRST_GATEWAY_PORT + 2 * (this.connections++ % GATEWAY_PORTS);
  }

  accept(link: LinkName, stream: Stream): StreamHandlers {
    let site: Site | undefined;
    let trx = 0;
    const ipa: IpaStream = new IpaStream(stream, {
      control: (message) => {
        if (message.type === "identityAck") ipa.sendControl(message);
        if (message.type !== "identityResponse" || site) return;
        const name = message.identities.find(({ tag }) => tag === "unitId")?.value ?? "";
        trx = trxInUnitId(name);
        site = this.admit(link, ipa, parseUnitId(name), trx);
        if (!site) ipa.close();
      },
      frame: (frame) => {
        if (link === "oml" && frame.stream === OML_STREAM) {
          site?.manager.receive(frame.payload);
          site?.cell?.followTimeslots();
        }
        if (link === "rsl" && frame.stream === RSL_STREAM) site?.cell?.receive(frame.payload, trx);
      },
    });
    return {
      opened: () => ipa.sendControl({ type: "identityRequest", requested: ["unitId", "unitName"] }),
      received: (bytes) => ipa.receive(bytes),
      closed: () => this.drop(site),
    };
  }

  private admit(link: LinkName, ipa: IpaStream, unitId: UnitId | undefined, trx: number): Site | undefined {
    const plan = unitId && this.context.plan.cells.find((cell) => formatUnitId(cell.unitId) === formatUnitId(unitId));
    if (!plan) return undefined;

    const known = this.sites.get(plan);
    if (link === "rsl") {
      if (!known || known.rsl.has(trx) || trx >= arfcnsOf(plan).length) return undefined;
      known.rsl.set(trx, ipa);
      known.cell ??= new Cell(this, plan, known.manager, (to, payload) => known.rsl.get(to)?.send(RSL_STREAM, payload));
      known.cell.inform(trx);
      return known;
    }
    this.drop(known);
    const site = {
      plan,
      oml: ipa,
      rsl: new Map<number, IpaStream>(),
      manager: new OmlManager(plan, this.context.reporter, (payload) => ipa.send(OML_STREAM, payload)),
    };
    this.sites.set(plan, site);
    return site;
  }

  private drop(site: Site | undefined): void {
    if (!site || this.sites.get(site.plan) !== site) return;
    this.sites.delete(site.plan);
    site.oml.close();
    for (const rsl of site.rsl.values()) rsl.close();
    site.cell?.close();
  }
}
