import type { Remote } from "comlink";
import type { TrxChoice, TrxControl, TrxStatus } from "../../../worklets/interface/trx";

const REFRESH_MS = 150;
/** If the worker has not taken Stop by then it is ended, and the bridge switches osmo-trx off. */
const STOP_PATIENCE_MS = 3000;

/** The state behind the views of an osmo-trx, and what their buttons do. */
export class TrxPanel {
  status = $state.raw<TrxStatus>();

  constructor(
    readonly choice: TrxChoice,
    private readonly radio: Remote<TrxControl>,
    private readonly endLab: (reason: Error) => void,
  ) {
    void this.refresh();
  }

  async stop(): Promise<void> {
    const lastResort = setTimeout(
      () => this.endLab(new Error("It did not answer Stop, so the bridge switches osmo-trx off. Reload the page.")),
      STOP_PATIENCE_MS,
    );
    await this.radio.stop();
    clearTimeout(lastResort);
  }

  resume(): Promise<void> {
    return this.radio.resume();
  }

  private async refresh(): Promise<void> {
    this.status = await this.radio.status();
    setTimeout(() => void this.refresh(), REFRESH_MS);
  }
}
