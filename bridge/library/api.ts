// What the package promises of a lab. The classes behind it are free to change.

import type { IpaFrame } from "../../gsm/ipa";
import type { LabFile } from "../../web/config/lab-file";
import type { SubscriberEntry } from "../../web/config/subscribers";
import type { InboxItem } from "../../web/phone/inbox";

type Optional<Group> = Group extends readonly unknown[] ? Readonly<Group> : Partial<Group>;

/** What a lab file holds; all of it is optional. */
export type LabConfig = { readonly [Name in Exclude<keyof LabFile, "subscribers">]?: Optional<LabFile[Name]> } & {
  readonly subscribers?: readonly (Omit<SubscriberEntry, "algorithm"> & Partial<SubscriberEntry>)[];
};

export interface LabOptions {
  readonly config?: LabConfig;
  /** On the built-in network, the same seed gives the same run. */
  readonly seed?: number;
  /** Without it, the built-in network. The port is OML's, and `gateways` are other hosts that RTP may use. */
  readonly bsc?: { readonly host: string; readonly port?: number; readonly gateways?: readonly string[] };
}

/** What its user cannot do throws a RangeError that says why. */
export interface Phone {
  readonly status: {
    readonly imsi: string;
    readonly msisdn: string;
    readonly service:
      "Off" | "Searching" | "Reading the cell" | "Registering" | "Registered" | "Rejected" | "Switching off";
    readonly call?: {
      readonly state: "Calling" | "Ringing" | "Incoming" | "Answering" | "In a call";
      readonly number: string;
    };
    readonly inbox: readonly InboxItem[];
  };
  switchOn(): void;
  switchOff(): void;
  /** A number that ends with # is a USSD code. */
  dial(number: string): void;
  answer(): void;
  hangUp(): void;
  sendSms(number: string, text: string): void;
}

export interface CellStatus {
  readonly inService: boolean;
  /** Why it lost its BSC or could not join it. */
  readonly problem?: string;
}

export interface AbisEvent extends IpaFrame {
  /** The TDMA frame. */
  readonly frame: number;
  readonly cell: number;
  readonly toBsc: boolean;
}

export interface Lab {
  /** Air time, in TDMA frames. It passes only in `runUntil` and `runFor`. */
  readonly frame: number;
  readonly cells: readonly CellStatus[];
  readonly phones: readonly Phone[];
  /** Sees each IPA frame, both ways. Returns the function that ends this. */
  onAbis(listener: (event: AbisEvent) => void): () => void;
  /** Asks `outcome` after each frame, and returns its first truthy answer. It rejects after `seconds` of air time, 30 by default. */
  runUntil<Outcome>(outcome: () => Outcome | false | undefined, seconds?: number): Promise<Outcome>;
  runFor(seconds: number): Promise<void>;
  /** Takes the cells off the air and closes their links, for good. */
  stop(): void;
}
