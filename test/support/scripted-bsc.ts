import { toHex } from "../../gsm/bytes";
import { CCCH } from "../../gsm/channel";
import { OML_STREAM } from "../../gsm/ipa";
import { encodeBroadcast } from "../../gsm/layer3/layer3";
import { Oml } from "../../gsm/oml/oml";
import { Rsl } from "../../gsm/rsl/rsl";
import { IpaStream } from "../../web/abis/ipa-stream";
import { FrameClock } from "../../web/clock";
import { OmlManager } from "../../web/network/bsc/oml-manager";
import { systemInformation } from "../../web/network/bsc/system-information";
import { PipeEnd } from "../../web/network/pipe";
import { defaultCell, defaultPlan } from "../../web/network/plan";
import { createLab, decoded, runFor, runUntil, UNIT_ID } from "./lab";

/** A BSC that says what a test tells it to, on the frame clock. */
export class ScriptedBsc {
  peer = "bsc.example:3002";
  clock = new FrameClock(0);
  links = {};
  inbox = { oml: [], rsl: [], control: [] };
  connections = [];
  /** What it does with a new connection. */
  onOpen = (ipa) => ipa.sendControl({ type: "identityRequest", requested: ["unitId"] });
  onIdentity = () => undefined;
  manager;
  lab;

  static async create(options = {}) {
    const bsc = new ScriptedBsc();
    bsc.lab = await createLab({ phones: 0, ...options, abis: bsc });
    return bsc;
  }

  /** With the BTS connected and announced, but not configured. */
  static async connected() {
    const bsc = await ScriptedBsc.create();
    runFor(bsc, 0.1);
    return bsc;
  }

  static async inService(options = {}, cell = {}) {
    const bsc = await ScriptedBsc.create(options);
    const plan = { ...defaultCell(UNIT_ID), ...cell };
    bsc.manager = new OmlManager(plan, bsc.lab.trace.reporter("BSC"), (payload) =>
      bsc.links.oml.send(OML_STREAM, payload),
    );
    runUntil(bsc, () => bsc.lab.cells[0].session?.equipment.objects.every(({ enabled }) => enabled));
    for (const message of systemInformation(defaultPlan([plan]), plan)) bsc.sendRsl(message);
    runFor(bsc, 0.05);
    bsc.inbox.oml.length = bsc.inbox.rsl.length = 0;
    return bsc;
  }

  get trace() {
    return this.lab.trace;
  }

  step() {
    this.lab.step();
    this.clock.advanceTo(this.lab.clock.frame);
  }

  connect(destination, handlers) {
    const { link } = destination;
    const [btsEnd, ownEnd] = PipeEnd.pair(this.clock);
    const connection = { ...destination, frame: this.clock.frame, end: ownEnd, open: true };
    const ipa = new IpaStream(ownEnd, {
      control: (message) => {
        this.inbox.control.push(message);
        if (message.type === "identityResponse") this.onIdentity(ipa);
      },
      frame: ({ payload }) => {
        this.inbox[link].push(decoded(link === "oml" ? Oml : Rsl, payload));
        if (link === "oml") this.manager?.receive(payload);
      },
    });
    btsEnd.handlers = handlers;
    ownEnd.handlers = {
      opened: () => this.onOpen(ipa),
      received: (bytes) => ipa.receive(bytes),
      closed: () => (connection.open = false),
    };
    this.links[link] = ipa;
    this.connections.push(connection);
    return btsEnd;
  }

  sendOml(message) {
    this.links.oml.send(OML_STREAM, message instanceof Uint8Array ? message : Oml.encode(message));
  }

  sendRsl(message) {
    this.links.rsl.send(0, message instanceof Uint8Array ? message : Rsl.encode(message));
  }

  /** With a phone that has been given this channel and has set up its link there. */
  static async withPhone(activation, options = {}) {
    const bsc = await ScriptedBsc.inService({ phones: 1, ...options });
    const { reference, accessDelay: timingAdvance } = bsc.take("channelRequired");
    const description = { channel: activation.channel, tsc: 7, frequency: { arfcn: 871 } };
    const assignment = {
      type: "immediateAssignment",
      packetMode: 0,
      pageMode: "normal",
      description,
      reference,
      timingAdvance,
      mobileAllocation: new Uint8Array(0),
    };
    bsc.sendRsl({ ...activation, timingAdvance });
    bsc.sendRsl({ type: "immediateAssignCommand", channel: CCCH, block: encodeBroadcast(assignment) });
    bsc.established = bsc.take("establishIndication");
    runFor(bsc, 0.3);
    return bsc;
  }

  /** The blocks of one logical channel that go out in the next seconds, in hex. */
  sentBlocks(logical, seconds) {
    const from = this.trace.count;
    runFor(this, seconds);
    return [...this.trace.since(from)].flatMap(({ block }) =>
      block?.logical === logical && !block.uplink ? [toHex(block.bytes)] : [],
    );
  }

  /** Runs until the BTS has sent a message of this type, and takes it out of the inbox. */
  take(type, seconds = 20) {
    const inbox = type in Oml.messages ? this.inbox.oml : this.inbox.rsl;
    const message = runUntil(this, () => inbox.find((candidate) => candidate.type === type), seconds);
    inbox.splice(inbox.indexOf(message), 1);
    return message;
  }

  /** Sends a request, and returns the first thing that the BTS says on that link other than routine reports. */
  ask(link, message) {
    const routine = [
      "stateChangedEventReport",
      "measurementResult",
      "ccchLoadIndication",
      "cbchLoadIndication",
      "rfResourceIndication",
    ];
    this.inbox[link].length = 0;
    if (link === "oml") this.sendOml(message);
    else this.sendRsl(message);
    return runUntil(this, () => this.inbox[link].find(({ type }) => !routine.includes(type)), 1);
  }
}
