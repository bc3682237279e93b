import { ecb } from "@noble/ciphers/aes.js";
import { type AuthenticationResult, comp128v1 } from "../../gsm/auth/comp128v1";
import { comp128v2, comp128v3 } from "../../gsm/auth/comp128v3";
import { gsmMilenage } from "../../gsm/auth/milenage";

/** What a SIM and its network share. Keys have 16 octets. */
export type Credentials = { readonly ki: Uint8Array } & (
  | { readonly algorithm: "comp128v1" | "comp128v2" | "comp128v3" }
  | { readonly algorithm: "milenage"; readonly opc: Uint8Array }
);

/** A3 and A8. */
export function authenticate(credentials: Credentials, rand: Uint8Array): AuthenticationResult {
  if (credentials.algorithm !== "milenage")
    return { comp128v1, comp128v2, comp128v3 }[credentials.algorithm](credentials.ki, rand);
  return gsmMilenage((block) => ecb(credentials.ki, { disablePadding: true }).encrypt(block), credentials.opc, rand);
}
