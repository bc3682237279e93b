import { Random } from "../gsm/random";
import { Scope } from "./analysis/scope";
import { Transceiver } from "./cell/transceiver";
import type { ScopeSetting } from "./interface/analyser";
import type { CellEvent } from "./interface/cell";
import { type Journey, positionAt } from "./interface/journey";
import type { PhoneEvent } from "./interface/phone";
import { ProbeWriter } from "./interface/probe";
import type { Command, EngineSetup, Report, WorkerEvent } from "./interface/worker";
import { InPageNetwork } from "./media/in-page-network";
import type { MediaNetwork } from "./media/media-network";
import type { PcuLink } from "./packet/pcu-link";
import type { OutsidePhoneLink } from "./phone/outside/link";
import { OutsidePhone, UPLINK_DELAY_FRAMES } from "./phone/outside/outside-phone";
import { PhoneModem } from "./phone/phone-modem";
import type { SpeechLedger } from "./phone/speech/ledger";
import type { Phy } from "./phy/phy";
import { FRAME_SAMPLES } from "./phy/sampling";
import { BasebandSwitch } from "./radio/baseband-switch";
import type { BurstRadio } from "./radio/burst-radio";
import { CarrierBank } from "./radio/carrier-bank";
import { ModemRadio } from "./radio/modem-radio";
import type { ExternalRadio, Radio, RadioClock } from "./radio/radio";
import { type Handset, VirtualAir } from "./radio/virtual-air";

/** It carries either IQ or bursts. */
export type RealRadio = ExternalRadio | (BurstRadio & RadioClock);

/** Everything that has a frame deadline. The page runs it in a worker, and Node on its only thread. */
export class Engine {
  readonly air: VirtualAir;
  readonly handsets: Handset[] = [];
  readonly outsidePhone?: OutsidePhone;
  /** By cell and TRX. */
  private readonly cells: readonly (readonly Transceiver[])[];
  /** Of each cell's BCCH carrier. */
  private readonly modems: (ModemRadio | undefined)[] = [];
  private readonly phones: PhoneModem[] = [];
  private readonly talkers: SpeechLedger[] = [];
  private readonly random: Random;
  private readonly journeys: (Journey | undefined)[] = [];
  private readonly gateway = new InPageNetwork();
  private events: WorkerEvent[] = [];

  /** `media` is the way to a real network's gateway. With a `radio`, there is one cell, and the virtual air stands still. The `pcu` serves the first cell. */
  constructor(
    private readonly phy: Phy,
    setup: EngineSetup,
    media?: MediaNetwork,
    private readonly radio?: RealRadio,
    pcu?: PcuLink,
    outside?: OutsidePhoneLink,
  ) {
    this.random = new Random(setup.seed);
    this.air = new VirtualAir(phy, setup.seed, setup.startFrame * FRAME_SAMPLES, outside && UPLINK_DELAY_FRAMES);
    this.cells = setup.cellPositions.map((position, index) => {
      const trxs: Transceiver[] = [];
      const own = radio ?? this.air.addMast(position, setup.carriers);
      for (const [trx, bursts] of this.radiosOfTrxs(own, index, setup.carriers).entries()) {
        const probe = new ProbeWriter(setup.probe, index, trx);
        const emit = (event: CellEvent): void => void this.events.push({ from: "cell", index, trx, event });
        new Transceiver(phy, bursts, media ?? this.gateway, probe, emit, trxs, index === 0 ? pcu : undefined);
      }
      return trxs;
    });
    for (const position of setup.phonePositions) this.addPhone(position);
    this.outsidePhone = outside && new OutsidePhone(phy, this.air, outside);
  }

  get frame(): number {
    return (this.radio ?? this.air).now / FRAME_SAMPLES;
  }

  get hasEvents(): boolean {
    return this.events.length > 0;
  }

  /** One frame of air time, unless the PCU is yet to fill it. */
  step(): void {
    if (this.cells[0][0].pcu.holdsUp()) return;
    this.air.step();
    this.outsidePhone?.process();
    for (let index = 0; index < this.phones.length; index++) {
      const journey = this.journeys.at(index);
      if (journey) this.handsets[index].position = positionAt(journey, this.frame);
      this.phones[index].process(this.air.now);
    }
  }

  /** The clock could not be kept up with. */
  noteLag(): void {
    for (const [first] of this.cells) first.noteGap();
  }

  submit(order: Command): void {
    switch (order.to) {
      case "cell":
        return this.cells[order.index][order.trx ?? 0].obey(order.command);
      case "phone":
        return this.phones[order.index].obey(order.command);
      case "gateway":
        return this.gateway.obey(order.command);
      case "air":
        return this.air.setConditions(order.conditions);
      case "newPhone":
        return this.addPhone(order.position);
      case "scope":
        return this.attachScope(order.setting);
      case "road":
        this.journeys[order.index] = order.journey;
    }
  }

  takeReport(): Report {
    const report = { frame: this.frame, events: this.events };
    this.events = [];
    return report;
  }

  private radiosOfTrxs(radio: Radio | BurstRadio, cell: number, carriers: number): readonly BurstRadio[] {
    if ("send" in radio) return [radio];
    const narrow = carriers > 1 ? new CarrierBank(this.phy, radio, carriers).ports : [radio];
    const modems = narrow.map((carrier) => new ModemRadio(this.phy, carrier));
    this.modems[cell] = modems[0];
    return carriers > 1 ? new BasebandSwitch(modems).ports : modems;
  }

  private addPhone(position: number): void {
    const handset = this.air.addHandset(position);
    const index = this.handsets.push(handset) - 1;
    const emit = (event: PhoneEvent): void => void this.events.push({ from: "phone", index, event });
    this.phones.push(new PhoneModem(this.phy, handset, this.random.fork(), this.talkers, emit));
  }

  private attachScope(setting: ScopeSetting | undefined): void {
    const scope = setting && new Scope(setting.memory);
    scope?.begin(this.modems[setting?.cell ?? 0]?.fullScaleDbm ?? 0);
    this.modems.forEach((modem, cell) => modem && (modem.tap = cell === setting?.cell ? scope : undefined));
    this.phones.forEach((phone, index) => (phone.tap = index === setting?.phone ? scope : undefined));
  }
}
