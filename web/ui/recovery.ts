// A lab that has failed starts afresh by loading the page again, and says so afterwards.

import { SETTINGS_PATH } from "../../worklets/interface/bridge";

const RETRY_MS = 1000;
const KEY = "webbts-crash";
/** A second crash this soon after the page was loaded again would most likely go on for ever. */
const SETTLING_MS = 30_000;

/** What ended the lab before this one. */
export let earlierCrash: string | undefined;
/** Where site data is blocked, even looking throws. Then a second crash could not be told from a first. */
let canRemember = true;
try {
  earlierCrash = sessionStorage.getItem(KEY) ?? undefined;
  sessionStorage.removeItem(KEY);
} catch {
  canRemember = false;
}

export function restartAfter(cause: string): void {
  if (!canRemember || (earlierCrash !== undefined && performance.now() < SETTLING_MS)) return;
  // The bridge may be what has gone, and a page that is loaded without it stays gone.
  const attempt = (): void =>
    void fetch(SETTINGS_PATH, { cache: "no-store" }).then(
      () => {
        sessionStorage.setItem(KEY, cause);
        location.reload();
      },
      () => setTimeout(attempt, RETRY_MS),
    );
  attempt();
}
