import type { LogicalChannel } from "../../../gsm/tdma/multiframe";

interface Legend {
  readonly letter: string;
  readonly name: string;
  readonly purpose: string;
}

/** The letters are those of TS 45.002's figures. */
export const CHANNEL_LEGEND: Readonly<Record<Exclude<LogicalChannel, "idle">, Legend>> = {
  fcch: { letter: "F", name: "FCCH", purpose: "A pure tone, by which phones find the cell and tune to it" },
  sch: { letter: "S", name: "SCH", purpose: "The frame number and the cell's colour code" },
  bcch: { letter: "B", name: "BCCH", purpose: "System information: what the cell is and how to use it" },
  ccch: { letter: "C", name: "CCCH", purpose: "Paging, and the answers to channel requests" },
  rach: { letter: "R", name: "RACH", purpose: "Where phones ask for a channel" },
  sdcch: { letter: "D", name: "SDCCH", purpose: "One phone's signalling" },
  sacch: { letter: "A", name: "SACCH", purpose: "Its measurements, power level and timing advance" },
  cbch: { letter: "CB", name: "CBCH", purpose: "Cell broadcast" },
  tch: { letter: "T", name: "TCH", purpose: "Speech" },
  pdtch: { letter: "P", name: "PDTCH", purpose: "Packets and their signalling, shared among phones block by block" },
  ptcch: { letter: "PT", name: "PTCCH", purpose: "Keeps the timing advance of phones that send packets" },
};
