// A lab that has crashed starts afresh by loading the page again, and says so afterwards.

const KEY = "webbts-crash";
/** A second crash this soon after the page was loaded again would most likely go on for ever. */
const SETTLING_MS = 30_000;

/** What ended the lab before this one. */
export const earlierCrash = sessionStorage.getItem(KEY) ?? undefined;
sessionStorage.removeItem(KEY);

export function restartAfter(cause: string): void {
  if (earlierCrash !== undefined && performance.now() < SETTLING_MS) return;
  sessionStorage.setItem(KEY, cause);
  location.reload();
}
