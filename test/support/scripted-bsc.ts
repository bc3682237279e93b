import { OML_STREAM } from "../../gsm/ipa";
import { Oml } from "../../gsm/oml/oml";
import { Rsl } from "../../gsm/rsl/rsl";
import { IpaStream } from "../../web/abis/ipa-stream";
import { FrameClock } from "../../web/clock";
import { OmlManager } from "../../web/network/bsc/oml-manager";
import { systemInformation } from "../../web/network/bsc/system-information";
import { PipeEnd } from "../../web/network/pipe";
import { defaultCell, TEST_AREA } from "../../web/network/plan";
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
    runUntil(bsc, () => bsc.lab.bts.session?.equipment.objects.every(({ enabled }) => enabled));
    for (const message of systemInformation({ locationArea: TEST_AREA, cells: [plan] }, plan)) bsc.sendRsl(message);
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

  /** Runs until the BTS has sent a message of this type, and takes it out of the inbox. */
  take(type, seconds = 20) {
    const inbox = type in Oml.messages ? this.inbox.oml : this.inbox.rsl;
    const message = runUntil(this, () => inbox.find((candidate) => candidate.type === type), seconds);
    inbox.splice(inbox.indexOf(message), 1);
    return message;
  }

  /** Sends a request, and returns the first thing that the BTS says on that link other than routine reports. */
  ask(link, message) {
    const routine = ["stateChangedEventReport", "measurementResult"];
    this.inbox[link].length = 0;
    if (link === "oml") this.sendOml(message);
    else this.sendRsl(message);
    return runUntil(this, () => this.inbox[link].find(({ type }) => !routine.includes(type)), 1);
  }
}
