// The lengths of bursts, without their guard periods (TS 45.002 §5.2).

export const BURST_BITS = 148;
export const ACCESS_BURST_BITS = 88;
