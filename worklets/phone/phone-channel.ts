import { DecodeError } from "../../gsm/codec/codec";
import { encodeFrame } from "../../gsm/lapdm/frame";
import { SIGNALLING_SAPI } from "../../gsm/lapdm/lapdm";
import { PROTOCOLS } from "../../gsm/layer3/header";
import { BLOCK_OCTETS, Layer3 } from "../../gsm/layer3/layer3";
import { rxLevel, rxQuality } from "../../gsm/levels";
import { range } from "../../gsm/numbers";
import type { SpeechMode } from "../../gsm/speech/codecs";
import { ChannelEnd } from "../channel/channel-end";
import { POWER_LEVEL_MASK, SACCH_HEADER_OCTETS } from "../channel/data-links";
import type { SpeechFrame } from "../channel/speech-frame";
import { type LinkEvent, LONGEST_TIMING_ADVANCE, type Reception } from "../interface/channel";
import { type HeadsetMemory, SoundQueue } from "../interface/headset";
import type { Assignment, PhoneEvent } from "../interface/phone";
import type { Phy } from "../phy/phy";
import type { KnownCells } from "./known-cells";
import type { Earpiece } from "./speech/earpiece";
import type { Listener } from "./speech/listener";
import type { Talker } from "./speech/talker";

const REPORTED_NEIGHBOURS = 6;

interface PhoneParts {
  readonly cells: KnownCells;
  readonly talker: Talker;
  readonly listener: Listener;
  readonly earpiece: Earpiece;
  readonly emit: (event: PhoneEvent) => void;
}

/** A phone's end of a dedicated channel. */
export class PhoneChannel extends ChannelEnd {
  /** In an asynchronous handover, until PHYSICAL INFORMATION has come. */
  awaitsTimingAdvance = false;
  private lastPeriod?: Reception;
  private talking = false;

  constructor(
    phy: Phy,
    fullScaleDbm: number,
    private readonly parts: PhoneParts,
  ) {
    super(phy, "phone", fullScaleDbm);
  }

  activate(assignment: Assignment): void {
    this.powerLevel = assignment.powerLevel;
    this.timingAdvance = assignment.timingAdvance ?? this.timingAdvance;
    this.lastPeriod = undefined;
    this.awaitsTimingAdvance = false;
    this.open(assignment.channel, assignment);
  }

  /** TS 44.018 §3.1.4.3: what the old link had not delivered goes again, except what was about that channel itself. */
  move(assignment: Assignment, first: Uint8Array): void {
    const carried =
      this.links?.main
        .undelivered(SIGNALLING_SAPI)
        .filter((message) => (message[0] & 15) !== PROTOCOLS.radioResource) ?? [];
    this.activate(assignment);
    this.links?.main.request(SIGNALLING_SAPI, { type: "establishRequest" });
    for (const message of [first, ...carried])
      this.links?.main.request(SIGNALLING_SAPI, { type: "dataRequest", message });
  }

  talk(on: boolean): void {
    if (on && !this.talking) {
      this.parts.talker.start();
      this.parts.listener.start();
    }
    this.talking = on;
  }

  plugIn(headset: HeadsetMemory | undefined): void {
    this.parts.earpiece.connect(headset && new SoundQueue(headset.speaker));
    this.parts.talker.microphone = headset?.microphone && new SoundQueue(headset.microphone);
  }

  protected sacchFilling(): Uint8Array {
    const { lastPeriod, dtxUsed } = this;
    const { measured, arfcns, listVersion } = this.parts.cells;
    // Beside a serving level that is not measured yet, any neighbour would look better.
    const listed = lastPeriod
      ? measured.filter(({ arfcn }) => arfcns.includes(arfcn)).slice(0, REPORTED_NEIGHBOURS)
      : [];
    const neighbours = listed.map(({ arfcn, bsic, level }) => ({
      level: rxLevel(level),
      frequencyIndex: arfcns.indexOf(arfcn) & 31,
      bsic,
    }));
    this.dtxUsed = false;
    const information = Layer3.encode({
      type: "measurementReport",
      results: {
        listVersion,
        listVersion3g: 0,
        dtxUsed,
        invalid: !lastPeriod,
        levelFull: rxLevel(lastPeriod?.full.level ?? -Infinity),
        levelSub: rxLevel(lastPeriod?.sub.level ?? -Infinity),
        qualityFull: rxQuality(lastPeriod?.full.bitErrorRatio ?? 0),
        qualitySub: rxQuality(lastPeriod?.sub.bitErrorRatio ?? 0),
        neighbourCount: neighbours.length,
        neighbours: range(REPORTED_NEIGHBOURS).map(
          (index) => neighbours.at(index) ?? { level: 0, frequencyIndex: 0, bsic: 0 },
        ),
      },
    });
    const frame = {
      sapi: SIGNALLING_SAPI,
      command: true,
      control: { kind: "UI", poll: false },
      more: false,
      information,
    } as const;
    return encodeFrame(frame, "phone", BLOCK_OCTETS - SACCH_HEADER_OCTETS);
  }

  protected onSacchPeriod(block: Uint8Array | undefined): void {
    if (block) {
      this.powerLevel = block[0] & POWER_LEVEL_MASK;
      // Higher values mean "no timing advance is given" (TS 44.004 §7.2).
      if (block[1] <= LONGEST_TIMING_ADVANCE) this.timingAdvance = block[1];
    }
    const { timingAdvance, powerLevel, parts } = this;
    this.lastPeriod = this.meter.read();
    parts.emit({
      type: "measured",
      downlink: this.lastPeriod,
      timingAdvance,
      powerLevel,
      speech: { sent: parts.talker.sent, ...parts.listener.read() },
    });
  }

  protected onRadioLinkFailure(): void {
    this.parts.emit({ type: "radioLinkFailed" });
  }

  protected onLink(event: LinkEvent): void {
    const message =
      event.indication.type === "unitDataIndication" && !event.link.onSacch
        ? Layer3.decode(event.indication.message)
        : undefined;
    if (!message || message instanceof DecodeError || message.type !== "physicalInformation") this.parts.emit(event);
    else if (this.awaitsTimingAdvance) {
      this.timingAdvance = Math.min(LONGEST_TIMING_ADVANCE, message.timingAdvance);
      this.awaitsTimingAdvance = false;
    }
  }

  protected nextSpeech(mode: SpeechMode, speechFrame: number, canChangeMode: boolean): SpeechFrame | undefined {
    const { amr, channel } = this;
    if (amr && canChangeMode) amr.sending += Math.sign(amr.peerRequest - amr.sending);
    if (this.talking && mode.codec === "fr") this.parts.earpiece.play();
    return this.talking && channel
      ? this.parts.talker.next(mode, channel, speechFrame, this.dtxAllowed, amr)
      : undefined;
  }

  protected onSpeech(mode: SpeechMode, frame: SpeechFrame): void {
    if (!this.talking) return;
    this.parts.listener.hear(mode, frame);
    if (mode.codec === "fr") this.parts.earpiece.hear(frame.bytes);
  }
}
