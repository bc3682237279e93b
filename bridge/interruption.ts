/** Takes over the signals that would end the process, so that it can first switch off and close what it holds. */
export function interruption(): AbortSignal {
  const interrupted = new AbortController();
  // Not just once: under `npm start`, one Ctrl-C arrives twice.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => interrupted.abort());
  return interrupted.signal;
}
