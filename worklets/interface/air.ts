// What can be wrong with the virtual air.

/** The propagation models of TS 45.005 annex C. */
export const FADING_PROFILES = {
  static: "No fading",
  RA: "Rural area",
  TU: "Typical urban",
  HT: "Hilly terrain",
  EQ: "Equaliser test",
} as const;

export type FadingProfile = keyof typeof FADING_PROFILES;

export interface AirConditions {
  /** How far the noise in every receiver lies above thermal noise. */
  readonly noiseDb: number;
  readonly profile: FadingProfile;
  /** Sets how fast the fading is, through the Doppler spread. It moves no phone. */
  readonly speedKmh: number;
  /**
   * C/I: how far each wanted signal lies above a GMSK interferer on its carrier, both as mean powers at the receiver,
   * so a lower number is worse. The interferer fades by the same profile, independently (TS 45.005 §6.3).
   */
  readonly interfererDb: number | undefined;
  /** Every signal arrives this far above its carrier, in both directions. An idle phone measures that on the FCCH. */
  readonly frequencyErrorHz: number;
}

export const CALM_AIR: AirConditions = {
  noiseDb: 0,
  profile: "static",
  speedKmh: 50,
  interfererDb: undefined,
  frequencyErrorHz: 0,
};

export const AIR_RANGES = {
  noiseDb: { name: "Added noise", min: 0, max: 70, unit: "dB" },
  speedKmh: { name: "Speed", min: 0, max: 500, unit: "km/h" },
  interfererDb: { name: "C/I", min: -10, max: 40, unit: "dB" },
  frequencyErrorHz: { name: "Frequency error", min: -2000, max: 2000, unit: "Hz" },
} as const;

/** Throws a RangeError that names the first value which is out of range. */
export function checkConditions(conditions: AirConditions): AirConditions {
  if (!Object.hasOwn(FADING_PROFILES, conditions.profile))
    throw new RangeError(`The fading profile must be one of ${Object.keys(FADING_PROFILES).join(", ")}.`);
  for (const [key, { name, min, max, unit }] of Object.entries(AIR_RANGES)) {
    const value = conditions[key as keyof typeof AIR_RANGES];
    if (key === "interfererDb" && value === undefined) continue;
    if (!(typeof value === "number" && value >= min && value <= max))
      throw new RangeError(`${name} must be from ${min} to ${max} ${unit}.`);
  }
  return conditions;
}
