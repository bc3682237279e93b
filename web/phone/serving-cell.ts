import { type Carrier, findCarrier } from "../../gsm/bands";
import { decodeFrequencyList, inReportOrder, listVersion } from "../../gsm/layer3/frequency-list";
import type { Layer3Message, Layer3Of } from "../../gsm/layer3/layer3";
import { tuningOf } from "../../gsm/layer3/mobile-allocation";
import type { ChannelDescription } from "../../gsm/layer3/radio-elements";
import { rxLevel } from "../../gsm/levels";
import type { Hopping } from "../../gsm/tdma/hopping";
import type { CellName, Neighbour, PhoneCommand } from "../../worklets/interface/phone";

/** A neighbour must be this much better, this many times in a row: about five seconds (TS 45.008 §6.6.2). */
const RESELECT_MARGIN_DB = 3;
const RESELECT_REPORTS = 5;

/** Each with the other half of its list. Those of SI2ter and SI5ter are in other bands, and are numbered last. */
const OTHER_HALF = {
  systemInformation2: "systemInformation2bis",
  systemInformation2bis: "systemInformation2",
  systemInformation5: "systemInformation5bis",
  systemInformation5bis: "systemInformation5",
} as const;
type NeighbourList = Layer3Of<keyof typeof OTHER_HALF>;

function isNeighbourList(message: Layer3Message): message is NeighbourList {
  return message.type in OTHER_HALF;
}

/** What a phone has learnt about the cell that it listens to. */
export class ServingCell {
  /** dBm */
  level = -Infinity;
  /** The cell allocation, from which a channel that hops takes its carriers. */
  private arfcns?: readonly number[];
  private broadcasting?: Layer3Of<"systemInformation4">;
  private readonly neighbourLists = new Map<NeighbourList["type"], number[]>();
  private lastNeighbours = "";
  private timesOutdone = 0;
  private readonly unread = new Set<string>(["systemInformation2", "systemInformation3", "systemInformation4"]);

  /** After a handover, the last cell's `parameters` stand in until this one's are read. */
  constructor(
    readonly carrier: Carrier,
    readonly bsic: number,
    private readonly command: (command: PhoneCommand) => void,
    public parameters?: Layer3Of<"systemInformation3">,
  ) {}

  get name(): CellName {
    return { arfcn: this.carrier.arfcn, bsic: this.bsic };
  }

  /** Every cell sends these three, and a phone may not access it before it has them (TS 44.018 §3.2.2.1). */
  get isRead(): boolean {
    return this.unread.size === 0;
  }

  /** TS 43.022 §3.2.1 */
  get isSuitable(): boolean {
    return (
      !!this.parameters &&
      !this.parameters.rachControl.cellBarred &&
      rxLevel(this.level) >= this.parameters.cellSelection.minimumLevel
    );
  }

  get usesDtx(): boolean {
    return this.parameters?.cellOptions.dtx !== "shallNot";
  }

  /** Have layer 1 listen to the common channels. */
  camp(): void {
    const combined = !this.isRead || this.parameters?.controlChannel.ccchConfiguration === "combined";
    const { cbch, cbchAllocation } = this.broadcasting ?? {};
    const tuning = cbch && this.tuningOf(cbch, cbchAllocation);
    this.command({ type: "camp", combined, cbch: tuning && { ...cbch, tuning } });
  }

  /** From SYSTEM INFORMATION TYPE 1, or from an assignment. */
  setAllocation(cellChannels: Uint8Array): void {
    this.arfcns = decodeFrequencyList(cellChannels);
  }

  /** Nothing if the channel's carriers are not known, or not in the cell's band. */
  tuningOf(description: ChannelDescription, mobileAllocation?: Uint8Array): Hopping | undefined {
    const { band } = this.carrier;
    const tuning = tuningOf(description, this.arfcns, mobileAllocation);
    return tuning?.arfcns.every((arfcn) => findCarrier(arfcn, band)?.band === band) ? tuning : undefined;
  }

  /** Takes system information from the BCCH or the SACCH. */
  read(message: Layer3Message): void {
    this.unread.delete(message.type);
    if (message.type === "systemInformation1") this.setAllocation(message.cellChannels);
    if (message.type === "systemInformation3") this.parameters = message;
    if (message.type === "systemInformation4") this.broadcasting = message;
    if (isNeighbourList(message)) this.readNeighbours(message);
  }

  /** The neighbour to move to, if it is time. They come strongest first. */
  betterNeighbour(neighbours: readonly Neighbour[]): Neighbour | undefined {
    const best = neighbours.at(0);
    this.timesOutdone = best && best.level > this.level + RESELECT_MARGIN_DB ? this.timesOutdone + 1 : 0;
    return this.timesOutdone >= RESELECT_REPORTS ? best : undefined;
  }

  /** Measurement reports number both halves as one list (TS 44.018 §10.5.2.20). */
  private readNeighbours({ type, neighbours }: NeighbourList): void {
    const own = decodeFrequencyList(neighbours) ?? [];
    this.neighbourLists.set(type, own);
    const arfcns = inReportOrder([...new Set([...own, ...(this.neighbourLists.get(OTHER_HALF[type]) ?? [])])]);
    const version = listVersion(neighbours);
    const summary = [version, ...arfcns].join();
    if (summary !== this.lastNeighbours) this.command({ type: "setNeighbours", arfcns, version });
    this.lastNeighbours = summary;
  }
}
