import type { Remote } from "comlink";
import type { TrxChoice, TrxControl, TrxStatus } from "../../../worklets/interface/trx";
import { RadioControls } from "./radio-controls.svelte";

/** The state behind the views of an osmo-trx, and what their buttons do. */
export class TrxControls extends RadioControls<TrxStatus> {
  constructor(
    readonly choice: TrxChoice,
    private readonly radio: Remote<TrxControl>,
    endLab: (reason: Error) => void,
  ) {
    super(radio, () =>
      endLab(new Error("It did not answer Stop, so the bridge switches osmo-trx off. Reload the page.")),
    );
  }

  resume(): Promise<void> {
    return this.radio.resume();
  }
}
