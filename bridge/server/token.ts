// Each run has a random token. Only a bridge that is restarted on the same port takes over the last one, so that the
// pages which are still open find their way back.

import { randomBytes } from "node:crypto";
import { lstatSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";

const LIFE_MS = 5 * 60_000;
const RENEWAL_MS = 60_000;

export function newToken(): string {
  return randomBytes(24).toString("base64url");
}

/** Nothing if anyone else could read or replace what is in it. */
function privateFolder(parent: string): string | undefined {
  const { uid } = userInfo();
  const folder = join(parent, `webbts-tokens-${uid}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  // Windows has no user ids, and a temporary folder for each user.
  return uid < 0 || (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0) ? folder : undefined;
}

/** A folder that cannot be used costs only the way back. */
function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** To be called once the port is ours. */
export function tokenFor(port: number, parent = process.env.XDG_RUNTIME_DIR ?? tmpdir()): string {
  const folder = ifPossible(() => privateFolder(parent));
  if (!folder) return newToken();
  const path = join(folder, String(port));
  const last = ifPossible(() => (Date.now() - statSync(path).mtimeMs < LIFE_MS ? readFileSync(path, "utf8") : ""));
  const token = last && /^[\w-]{32}$/.test(last) ? last : newToken();
  const renew = (): void => ifPossible(() => writeFileSync(path, token, { mode: 0o600 }));
  renew();
  setInterval(renew, RENEWAL_MS).unref();
  return token;
}
