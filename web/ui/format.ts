import { FRAME_MS } from "../../gsm/tdma/time";

export function airSeconds(frame: number, decimals: number): string {
  return ((frame * FRAME_MS) / 1000).toFixed(decimals);
}

export function dBm(level: number): string {
  return `${Math.round(level)} dBm`.replace("-", "−");
}

export function distance(metres: number): string {
  return Math.abs(metres) < 1000 ? `${signed(metres)} m` : `${signed(metres / 1000, 1)} km`;
}

export function megahertz(hz: number): string {
  return `${(hz / 1e6).toFixed(1)} MHz`;
}

export function signed(value: number, decimals = 0): string {
  return value
    .toFixed(decimals)
    .replace(/^-(?=0\.?0*$)/, "")
    .replace("-", "−");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
