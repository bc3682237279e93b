/** What the last receiver call measured, as f32 values at the offsets below. */
export const report = memory.data(16, 4);

/** Mean power within the channel's bandwidth, dBFS. */
export const LEVEL = 0;
/** Time of arrival in symbols; positive is late. */
export const DELAY = 4;
/** Carrier to interference and noise, dB. */
export const CARRIER_TO_INTERFERENCE = 8;
/** The carrier's offset from nominal, Hz. Only a frequency correction burst sets it. */
export const FREQUENCY = 12;

export function setReport(field: i32, value: f32): void {
  store<f32>(report + field, value);
}

export function decibels(powerRatio: f32): f32 {
  return 10.0 * Mathf.log10(powerRatio);
}
