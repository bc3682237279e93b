import type { SpeechCoding } from "../../../gsm/layer3/call-control";
import type { SpeechMode } from "../../../gsm/speech/codecs";

export interface Speech {
  readonly kind: "tchF" | "tchH";
  readonly mode: SpeechMode;
}

const steps = (...thresholds: number[]): { threshold: number; hysteresis: number }[] =>
  thresholds.map((threshold) => ({ threshold, hysteresis: 2 }));

/** The channel and codec for each coding. AMR's modes are 4.75, 5.9 and 7.4 kbit/s, and at full rate 12.2. */
export const SPEECH: Readonly<Record<SpeechCoding, Speech>> = {
  fr: { kind: "tchF", mode: { codec: "fr" } },
  efr: { kind: "tchF", mode: { codec: "efr" } },
  hr: { kind: "tchH", mode: { codec: "hr" } },
  amrFullRate: { kind: "tchF", mode: { codec: "amr", multiRate: { modes: [0, 2, 4, 7], steps: steps(4, 6.5, 10) } } },
  amrHalfRate: { kind: "tchH", mode: { codec: "amr", multiRate: { modes: [0, 2, 4], steps: steps(9, 13) } } },
};
