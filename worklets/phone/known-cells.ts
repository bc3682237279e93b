// The cells that a phone keeps in step with: the one that serves it, and its neighbours (TS 45.008 §6.6, §7.2).

import { type Carrier, findCarrier } from "../../gsm/bands";
import { frameUse, MULTIFRAMES } from "../../gsm/tdma/multiframe";
import type { CellName, Neighbour } from "../interface/phone";
import { Downlink, DOWNLINK_SAMPLES } from "../phy/downlink";
import type { Modem } from "../phy/modem";
import type { Iq, Phy } from "../phy/phy";
import { FRAME_SAMPLES } from "../phy/sampling";
import type { HandsetRadio } from "../radio/radio";

/** Enough for an FCCH and its SCH. Between two tries, the receiver rests. */
const SEARCH_FRAMES = 14;
const REST_FRAMES = 37;
const LEVEL_GAIN = 0.5;
const [BEACON] = MULTIFRAMES.ccch;
const BEACON_FRAMES = 51;
const FIRST_SCH_FRAME = 1;

export interface KnownCell {
  readonly carrier: Carrier;
  readonly downlink: Downlink;
  /** dBm */
  level?: number;
}

export class KnownCells {
  serving?: KnownCell;
  /** The list that reports refer to. */
  arfcns: readonly number[] = [];
  listVersion = 0;

  private readonly samples: Iq;
  private neighbours: KnownCell[] = [];
  private frames = 0;

  constructor(
    private readonly phy: Phy,
    private readonly modem: Modem,
    private readonly radio: HandsetRadio,
  ) {
    this.samples = phy.iq(DOWNLINK_SAMPLES);
  }

  /** Forget all else, and look for a cell on this carrier. */
  tuneTo(carrier: Carrier | undefined, now: number): void {
    this.serving = carrier && this.create(carrier);
    this.serving?.downlink.searchFrom(now);
    this.neighbours = [];
    this.arfcns = [];
  }

  setNeighbours(arfcns: readonly number[], version: number): void {
    const { serving } = this;
    this.arfcns = arfcns;
    this.listVersion = version;
    this.neighbours = arfcns.flatMap((arfcn) => {
      const carrier = arfcn === serving?.carrier.arfcn ? undefined : findCarrier(arfcn, serving?.carrier.band);
      return this.neighbours.find((cell) => cell.carrier.arfcn === arfcn) ?? (carrier ? this.create(carrier) : []);
    });
  }

  /** Make a neighbour the serving cell, and the other way round. Returns it, if it is known. */
  serveFrom({ arfcn, bsic }: CellName): KnownCell | undefined {
    const { serving } = this;
    const isIt = ({ carrier, downlink }: KnownCell): boolean =>
      carrier.arfcn === arfcn && downlink.bsic === bsic && downlink.state === "locked";
    if (!serving || isIt(serving)) return serving;
    const index = this.neighbours.findIndex(isIt);
    if (index < 0) return undefined;
    this.serving = this.neighbours[index];
    this.neighbours[index] = serving;
    return this.serving;
  }

  /** Those whose BSIC is known, strongest first. */
  get measured(): Neighbour[] {
    return this.neighbours
      .flatMap(({ carrier, downlink, level }) =>
        downlink.state === "locked" && level !== undefined
          ? [{ arfcn: carrier.arfcn, bsic: downlink.bsic, level }]
          : [],
      )
      .sort((a, b) => b.level - a.level);
  }

  /** Once per frame. Those that are not yet found are looked for in turn. */
  watchNeighbours(now: number): void {
    const turn = Math.floor(++this.frames / (SEARCH_FRAMES + REST_FRAMES)) % this.neighbours.length;
    const intoTurn = this.frames % (SEARCH_FRAMES + REST_FRAMES);
    for (let i = 0; i < this.neighbours.length; i++) {
      const cell = this.neighbours[i];
      const { downlink } = cell;
      if (downlink.state === "locked") this.follow(cell, now);
      else if (i !== turn || intoTurn > SEARCH_FRAMES || downlink.frameStart < now - 2 * FRAME_SAMPLES)
        downlink.searchFrom(now);
      else while (downlink.needs() <= now && !downlink.search());
    }
  }

  /** One SCH in each multiframe gives level and timing. */
  private follow(cell: KnownCell, now: number): void {
    const { downlink } = cell;
    for (; downlink.hasFrame(now); downlink.nextFrame()) {
      if (downlink.frame % BEACON_FRAMES !== FIRST_SCH_FRAME) continue;
      downlink.follow(frameUse(BEACON.downlink, downlink.frame));
      const level = this.modem.level + this.radio.fullScaleDbm;
      cell.level = level + (1 - LEVEL_GAIN) * ((cell.level ?? level) - level);
    }
  }

  private create(carrier: Carrier): KnownCell {
    const listen = (sampleCount: number, into: Iq, count: number, tuned = carrier): void =>
      this.radio.receive(tuned.downlinkHz, sampleCount, into, count);
    return { carrier, downlink: new Downlink(this.phy, this.modem, this.samples, listen) };
  }
}
