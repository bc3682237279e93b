export const TEXTS = {
  "7 bits": "Hello @ £5 {or 6€} für <b>you</b>",
  "7 bits, in parts": "The quick brown fox [jumps] over the lazy dog. ".repeat(7),
  "UCS-2": "Привет, 世界 📶",
  "UCS-2, in parts": "Ωμέγα 📶 ".repeat(12),
};
