// Sorts a trace's messages into procedures: a cell's bring-up, or one phone's connection from its paging or request
// through every channel that it gets. It goes by the messages alone, so it serves a capture file too.

import { channelName, onTrx } from "../../gsm/channel";
import type { Field } from "../../gsm/codec/codec";
import { findField, inspect, type Inspection, isPeriodic, messageNamesIn } from "./inspect";
import type { Trace, TraceEvent } from "./trace";

export interface Procedure {
  readonly id: number;
  name: string;
  /** The cell and channel that it is on, or was on last. */
  where: string;
  events: TraceEvent[];
  isOver: boolean;
}

const MOST_PROCEDURES = 200;
const MOST_EVENTS = 1000;
/** Pages and requests that wait to be claimed by a connection, for ten seconds. */
const MOST_WAITING = 200;
const WAITING_FRAMES = 2167;
/** So that opening a view on a full trace never holds up the page. */
const EVENTS_PER_UPDATE = 3000;

const UNNAMED = "Connection";
/** A phone that repeats its request before the answer has come is given a second channel. */
export const UNUSED = "Channel not taken up";
const BRING_UP = "Bring-up";
/** A later row's name replaces an earlier one's. */
const NAMES: readonly (readonly [message: string, name: string])[] = [
  ["PAGING RESPONSE", "Answer to paging"],
  ["CM SERVICE REQUEST", "Service request"],
  ["LOCATION UPDATING REQUEST", "Registration"],
  ["IMSI DETACH INDICATION", "Switching off"],
  ["SS REGISTER", "USSD"],
  ["SMS SUBMIT", "SMS from the phone"],
  ["SMS DELIVER", "SMS to the phone"],
  ["CALL PROCEEDING", "Call from the phone"],
  ["CALL CONFIRMED", "Call to the phone"],
];
const COMMON_CHANNEL = / (RACH|CCCH|BCCH)$/;

const isFromPhone = (event: TraceEvent): boolean => inspect(event).title === "ESTABLISH INDICATION";

function rank(name: string): number {
  return NAMES.findIndex(([, other]) => other === name);
}

function textsIn(tree: Field, pattern: RegExp): string[] {
  const own = pattern.exec(tree.text ?? "");
  return own ? [own[0]] : tree.children.flatMap((child) => textsIn(child, pattern));
}

const identitiesIn = (tree: Field): string[] => textsIn(tree, /^(TMSI|IMSI) \w+$/);
const channelsIn = (tree: Field): string[] => textsIn(tree, /^TS\d (SDCCH|TCH)\S+$/);
const frequencyIn = (tree: Field): string | undefined => findField(tree, "Frequency")?.text;

export class Procedures {
  /** Oldest first. */
  readonly all: Procedure[] = [];
  private readonly onChannel = new Map<string, Procedure>();
  private readonly frequencies = new Map<string, string | undefined>();
  private readonly bringUps = new Map<number, Procedure>();
  private waiting: { readonly event: TraceEvent; readonly keys: readonly string[] }[] = [];

  constructor(
    private readonly trace: Trace,
    private next = 0,
  ) {}

  update(): readonly Procedure[] {
    let budget = EVENTS_PER_UPDATE;
    for (const event of this.trace.since(this.next)) {
      this.next = event.sequence + 1;
      if ((event.kind !== "abis" && event.kind !== "air") || isPeriodic(event)) continue;
      const shown = inspect(event);
      if (shown.message)
        this.sort(event, event.kind === "air" ? event.block.cell : event.cell, shown, shown.message.tree);
      if (--budget === 0) break;
    }
    return this.all;
  }

  private sort(event: TraceEvent, cell: number, { layer, subject, title }: Inspection, tree: Field): void {
    if (layer === "IPA" || layer === "OML" || title === "BCCH INFORMATION" || title === "SACCH FILLING") {
      const isNewLink = title === "IDENTITY REQUEST" && subject.startsWith("OML");
      const bringUp = (!isNewLink && this.bringUps.get(cell)) || this.begin(event, BRING_UP, `Cell ${cell + 1}`);
      this.bringUps.set(cell, bringUp);
      bringUp.isOver = true;
      return this.add(bringUp, [event]);
    }
    if (COMMON_CHANNEL.test(subject)) return this.sortCommon(event, cell, tree);
    if (/BROADCAST/.test(title) || /PDCH|PDTCH|PTCCH/.test(subject + title)) return;

    const channel = event.kind === "air" ? onTrx(channelName(event.block.channel), event.block.trx) : subject;
    const key = `${cell} ${channel}`;
    if (title === "CHANNEL ACTIVATION") {
      this.onChannel.set(key, this.begin(event, UNNAMED, `Cell ${cell + 1}, ${channel}`));
      this.frequencies.set(key, frequencyIn(tree));
    }
    const procedure = this.onChannel.get(key);
    if (!procedure) return;
    const names = messageNamesIn(tree);
    this.add(procedure, [event, ...(names.includes("PAGING RESPONSE") ? this.claim(identitiesIn(tree)) : [])]);
    for (const [message, name] of NAMES)
      if (names.includes(message) && rank(name) > rank(procedure.name)) procedure.name = name;

    const command = findField(tree, "ASSIGNMENT COMMAND") ?? findField(tree, "HANDOVER COMMAND");
    if (command && layer === "RSL") this.takeOver(procedure, command);
    if (title === "RF CHANNEL RELEASE ACK") this.onChannel.delete(key);
    procedure.isOver = ![...this.onChannel.values()].includes(procedure);
    if (procedure.isOver && procedure.name === UNNAMED && !procedure.events.some(isFromPhone)) procedure.name = UNUSED;
  }

  private sortCommon(event: TraceEvent, cell: number, tree: Field): void {
    const reference = findField(tree, "RA") ?? findField(tree, "Cause and random reference");
    const keys = reference ? [`${cell} ${reference.text ?? ""}`] : identitiesIn(tree);
    const [, assigned] = this.describedIn(tree).find(([key]) => key.startsWith(`${cell} `)) ?? [];
    if (assigned) this.add(assigned, [event, ...this.claim(keys)]);
    else {
      const isFresh = (other: { event: TraceEvent }): boolean => other.event.frame > event.frame - WAITING_FRAMES;
      this.waiting = [...this.waiting.filter(isFresh), { event, keys }].slice(-MOST_WAITING);
    }
  }

  /** A phone is told a frequency and not a TRX, so the channel is the one that was activated with that frequency. */
  private describedIn(tree: Field): [key: string, procedure: Procedure][] {
    const [channel, frequency] = [channelsIn(tree).at(0), frequencyIn(tree)];
    return [...this.onChannel].filter(
      ([key]) => channel && key.endsWith(` ${channel}`) && (this.frequencies.get(key) ?? frequency) === frequency,
    );
  }

  private claim(keys: readonly string[]): TraceEvent[] {
    const claimed = this.waiting.filter((other) => other.keys.some((key) => keys.includes(key)));
    this.waiting = this.waiting.filter((other) => !claimed.includes(other));
    return claimed.map(({ event }) => event);
  }

  /** The channel that a phone is sent to was activated just before, and began a procedure of its own. */
  private takeOver(procedure: Procedure, command: Field): void {
    const [key, target] = this.describedIn(command).findLast(([, other]) => other.name === UNNAMED) ?? [];
    if (!key || !target || target === procedure) return;
    this.add(procedure, target.events);
    procedure.where = target.where;
    this.onChannel.set(key, procedure);
    if (this.all.includes(target)) this.all.splice(this.all.indexOf(target), 1);
  }

  private begin(event: TraceEvent, name: string, where: string): Procedure {
    const procedure = { id: event.sequence, name, where, events: [], isOver: false };
    if (this.all.push(procedure) > MOST_PROCEDURES) this.all.shift();
    return procedure;
  }

  /** A new array each time, so that a view sees the change. */
  private add(procedure: Procedure, events: readonly TraceEvent[]): void {
    procedure.events = [...procedure.events, ...events].sort((a, b) => a.sequence - b.sequence).slice(-MOST_EVENTS);
  }
}
