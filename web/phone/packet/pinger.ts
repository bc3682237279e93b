// All that a simulated phone does with GPRS: it pings one address, one request at a time.

import { sameBytes } from "../../../gsm/bytes";
import { isPacketAccess } from "../../../gsm/gprs/coding-schemes";
import { echoRequest, readEchoReply } from "../../../gsm/gprs/echo";
import { DATA_SAPI, decodeSndcp, encodeSndcp, SIGNALLING_SAPI, SNDCP_NUMBERS } from "../../../gsm/gprs/llc";
import { FRAME_MS } from "../../../gsm/tdma/time";
import type { PhoneEvent } from "../../../worklets/interface/phone";
import { Timer } from "../../clock";
import type { PhoneContext } from "../context";
import type { RadioResource } from "../radio-resource";
import { PacketLink } from "./packet-link";
import { NSAPI, PacketSession, type PacketState } from "./packet-session";

export interface PacketStatus {
  /** Whether the cell offers GPRS. */
  readonly isAvailable: boolean;
  readonly state: PacketState;
  readonly address?: string;
  readonly target?: string;
  readonly sent: number;
  readonly answered: number;
  /** Of the last answer, in air time. */
  readonly roundTripMs?: number;
}

const PAUSE_MS = 1000;
const ANSWER_MS = 10_000;
/** After a refusal. */
const BACK_OFF_MS = 15_000;
const DATA_OCTETS = 56;
/** After this many in a row, the SGSN may have lost the phone, so it attaches again. */
const MOST_UNANSWERED = 3;

export class Pinger {
  private readonly link: PacketLink;
  private readonly session: PacketSession;
  private readonly timer: Timer;
  private target?: string;
  private request?: { readonly data: Uint8Array; readonly frame: number };
  private counts: Pick<PacketStatus, "sent" | "answered" | "roundTripMs"> = { sent: 0, answered: 0 };
  private unanswered = 0;
  /** Whether an attach has been tried since the last back-off or ping. */
  private hasTried = false;

  constructor(
    private readonly phone: PhoneContext,
    private readonly radio: RadioResource,
  ) {
    this.link = new PacketLink(phone, radio, (sapi, content) => this.receive(sapi, content));
    this.session = new PacketSession(phone, radio, this.link);
    this.timer = new Timer(phone.clock, () => this.next());
  }

  get status(): PacketStatus {
    const { link, session, target } = this;
    return {
      ...this.counts,
      isAvailable: link.isAvailable,
      state: session.machine.state,
      address: session.address,
      target,
    };
  }

  /** Without a target, it stops. */
  aimAt(target: string | undefined): void {
    if (
      target !== undefined &&
      !(/^\d{1,3}(\.\d{1,3}){3}$/.test(target) && target.split(".").every((part) => Number(part) < 256))
    )
      throw new RangeError("The address to ping is four numbers from 0 to 255, such as 192.0.2.1.");
    this.target = target;
    this.request = undefined;
    this.timer.start(0);
  }

  switchOff(): void {
    this.request = undefined;
    this.session.machine.fire("switchOff");
    this.link.stop();
    this.link.forgetCell();
    this.hasTried = false;
  }

  /** Returns whether the event was for it alone. */
  onEvent(event: PhoneEvent): boolean {
    if (event.type === "cellFound" || event.type === "cellLost") this.link.forgetCell();
    if (event.type === "broadcast" && event.logical !== "cbch") this.link.onBroadcast(event.block);
    if (event.type === "packets") this.link.onNews(event.news);
    if (event.type !== "accessSent" || !isPacketAccess(event.ra)) return event.type === "packets";
    this.link.onAccessSent(event.ra, event.fn);
    return true;
  }

  private next(): void {
    const { target, session } = this;
    if (!target) return;
    if (this.request) this.missAnswer(target);
    this.timer.start(PAUSE_MS);
    if (!this.link.isAvailable || this.radio.machine.state !== "idle") return;
    if (session.address) return this.ping(session.address, target);
    if (session.machine.state !== "detached") return;
    if (this.hasTried) this.timer.start(BACK_OFF_MS);
    else session.machine.fire("wanted");
    this.hasTried = !this.hasTried;
  }

  private ping(from: string, to: string): void {
    const sent = this.counts.sent + 1;
    this.counts = { ...this.counts, sent };
    this.request = { data: this.phone.random.bytes(DATA_OCTETS), frame: this.phone.clock.frame };
    this.hasTried = false;
    const packet = echoRequest({ from, sequence: sent & 0xffff, data: this.request.data }, to);
    this.link.send(DATA_SAPI, encodeSndcp({ nsapi: NSAPI, number: sent % SNDCP_NUMBERS, packet }));
    this.timer.start(ANSWER_MS);
  }

  private missAnswer(target: string): void {
    this.request = undefined;
    this.phone.reporter.note("warning", `No answer from ${target} to ping ${this.counts.sent}.`);
    if (++this.unanswered % MOST_UNANSWERED === 0)
      this.session.machine.fire("ended", `${MOST_UNANSWERED} pings in a row were lost`);
  }

  private receive(sapi: number, content: Uint8Array): void {
    if (sapi === SIGNALLING_SAPI) return this.session.receive(content);
    const packet = decodeSndcp(content)?.packet;
    const reply = packet && readEchoReply(packet);
    if (!reply || !this.request || !sameBytes(reply.data, this.request.data)) return;
    const roundTripMs = Math.round((this.phone.clock.frame - this.request.frame) * FRAME_MS);
    this.counts = { ...this.counts, answered: this.counts.answered + 1, roundTripMs };
    this.request = undefined;
    this.unanswered = 0;
    this.phone.reporter.note("info", `${reply.from} answered ping ${reply.sequence} in ${roundTripMs} ms.`);
    this.timer.start(PAUSE_MS);
  }
}
