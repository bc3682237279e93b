// A phone attaches to GPRS and activates one PDP context when it first has something to send (TS 24.008 §4.7.3, §6.1.3).

import { DecodeError } from "../../../gsm/codec/codec";
import { showNamed } from "../../../gsm/codec/values";
import { DATA_SAPI, SIGNALLING_SAPI } from "../../../gsm/gprs/llc";
import { type GprsMessage, type GprsOf, GprsSignalling } from "../../../gsm/gprs/signalling";
import { type MobileIdentity, NO_KEY } from "../../../gsm/layer3/identities";
import { Machine, type StateTable, stay, to } from "../../../gsm/machine";
import { Timer } from "../../clock";
import type { PhoneContext } from "../context";
import { DELETED_LAC, lastingIdentity } from "../identity";
import type { RadioResource } from "../radio-resource";
import type { PacketLink } from "./packet-link";

export type PacketState = "detached" | "attaching" | "activating" | "active";

interface Events {
  wanted: undefined;
  attached: GprsOf<"attachAccept">;
  activated: string;
  /** With what to tell the user. */
  ended: string;
  timeout: undefined;
  switchOff: undefined;
}

const PACKET_SESSION: StateTable<PacketState, Events, PacketSession> = {
  name: "GPRS session (phone)",
  spec: "TS 24.008 §4.7.3, §6.1.3",
  initial: "detached",
  states: {
    detached: { wanted: to("attaching", "requestAttach"), ended: stay(), switchOff: stay() },
    attaching: { attached: to("activating", "completeAttach", "requestContext"), timeout: stay("giveUp") },
    activating: { attached: stay("completeAttach"), activated: to("active", "keepAddress"), timeout: stay("giveUp") },
    active: {},
  },
  otherwise: { ended: to("detached", "forget", "explain"), switchOff: to("detached", "forget") },
};

export const NSAPI = 5;
/** T3310 and T3380 */
const ATTACH_MS = 15_000;
const ACTIVATION_MS = 30_000;
/** TS 23.003 §2.6 */
const RANDOM_TLLI = 0x78000000;
const LOCAL_TLLI = 0xc0000000;
/** Release 99, and no GPRS cipher. */
const NETWORK_CAPABILITY = 0x0500;
const A51_AND_A53 = 0b1010000;
/** Whatever is subscribed to. */
const ANY_QUALITY = new Uint8Array(11);

export class PacketSession {
  readonly machine: Machine<PacketState, Events, PacketSession>;
  address?: string;
  private readonly timer: Timer;
  private tlli = 0;

  constructor(
    private readonly phone: PhoneContext,
    private readonly radio: RadioResource,
    private readonly link: PacketLink,
  ) {
    this.machine = new Machine(PACKET_SESSION, this, phone.reporter.stateChanged);
    this.timer = new Timer(phone.clock, () => this.machine.fire("timeout"));
  }

  receive(bytes: Uint8Array): void {
    const message = GprsSignalling.decode(bytes);
    if (message instanceof DecodeError)
      return this.phone.reporter.note("warning", `Ignored a GPRS message: ${message.message}.`);
    const { machine } = this;
    switch (message.type) {
      case "identityRequest":
        return this.send({ type: "identityResponse", identity: this.identity(message.wanted) });
      case "authenticationRequest":
        return this.authenticate(message);
      case "attachAccept":
        return machine.fire("attached", message);
      case "activateContextAccept":
        return message.address?.ip
          ? machine.fire("activated", message.address.ip)
          : machine.fire("ended", "it gave no IPv4 address");
      case "authenticationReject":
        return machine.fire("ended", "authentication failed");
      case "detachRequest":
        this.send({ type: "detachAccept" });
        return machine.fire("ended", showNamed(message.cause ?? "detached"));
      case "deactivateContextRequest":
        this.send({ type: "deactivateContextAccept" });
        return machine.fire("ended", showNamed(message.cause));
      case "attachReject":
      case "activateContextReject":
      case "gmmStatus":
        return machine.fire("ended", showNamed(message.cause));
      default:
        return;
    }
  }

  private authenticate({ reference, rand, wantsImeisv }: GprsOf<"authenticationRequest">): void {
    const sres = rand && this.phone.sim.respondTo(rand);
    this.send({
      type: "authenticationResponse",
      reference,
      sres,
      identity: wantsImeisv ? this.identity("imeisv") : undefined,
    });
  }

  private identity(wanted: GprsOf<"identityRequest">["wanted"]): MobileIdentity {
    return lastingIdentity(this.phone, wanted === "imei" || wanted === "imeisv" ? wanted : "imsi");
  }

  private send(message: GprsMessage): void {
    this.link.send(SIGNALLING_SAPI, GprsSignalling.encode(message));
  }

  // The effects that the table names.

  requestAttach(): void {
    const { cell } = this.radio;
    this.timer.start(ATTACH_MS);
    if (!cell?.parameters) return;
    const { band } = cell.carrier;
    this.tlli = RANDOM_TLLI + this.phone.random.below(1 << 27);
    this.link.assign(this.tlli, true);
    this.send({
      type: "attachRequest",
      networkCapability: NETWORK_CAPABILITY,
      keySequence: NO_KEY,
      attachType: "gprs",
      drx: 0,
      identity: this.identity("imsi"),
      oldRoutingArea: { locationArea: { ...cell.parameters.locationArea, lac: DELETED_LAC }, code: 0xff },
      radioAccess: {
        band,
        powerClass: band === "gsm900" || band === "gsm850" ? 4 : 1,
        ciphers: A51_AND_A53,
        earlyClassmark: false,
        multislotClass: 1,
      },
    });
  }

  completeAttach({ identity }: GprsOf<"attachAccept">): void {
    if (identity?.kind !== "tmsi") return;
    const tlli = (LOCAL_TLLI | identity.tmsi) >>> 0;
    if (tlli !== this.tlli) this.link.assign((this.tlli = tlli), false);
    this.send({ type: "attachComplete" });
  }

  requestContext(): void {
    this.timer.start(ACTIVATION_MS);
    this.send({
      type: "activateContextRequest",
      nsapi: NSAPI,
      sapi: DATA_SAPI,
      quality: ANY_QUALITY,
      address: { version: "ipv4" },
    });
  }

  keepAddress(address: string): void {
    this.timer.stop();
    this.address = address;
    this.phone.reporter.note("info", `Attached to GPRS, with the address ${address}.`);
  }

  giveUp(): void {
    this.machine.fire("ended", "the SGSN does not answer");
  }

  forget(): void {
    this.timer.stop();
    this.address = undefined;
  }

  explain(reason: string): void {
    this.phone.reporter.note("warning", `No GPRS service: ${reason}.`);
  }
}
