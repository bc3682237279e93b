const REFRESH_MS = 150;
/** If the transmitter is not off by then, the worker is ended, which takes the radio away from it. */
const STOP_PATIENCE_MS = 3000;

interface Stoppable<Status> {
  status(): Promise<Status>;
  stop(): Promise<void>;
}

/** What the page has of every real radio: its status, and a Stop that does not rely on the worker. */
export class RadioControls<Status> {
  status = $state.raw<Status>();

  constructor(
    private readonly transmitter: Stoppable<Status>,
    private readonly endWorker: () => void,
  ) {
    void this.refresh();
  }

  async stop(): Promise<void> {
    const lastResort = setTimeout(this.endWorker, STOP_PATIENCE_MS);
    await this.transmitter.stop();
    clearTimeout(lastResort);
  }

  private async refresh(): Promise<void> {
    this.status = await this.transmitter.status();
    setTimeout(() => void this.refresh(), REFRESH_MS);
  }
}
