import type { Remote } from "comlink";
import type { Analyser } from "../../../worklets/interface/analyser";
import { useAnalyser } from "../analyser";

/** Pictures that change faster than this cannot be read. */
const REST_MS = 200;

type Question<Value> = (analyser: Remote<Analyser>) => Promise<Value>;

/** The analyser's answer to the latest question. Questions that are overtaken while it works are never put. */
export class Answer<Value> {
  value = $state.raw<Value>();
  private waiting?: Question<Value>;
  private isBusy = false;

  ask(question: Question<Value>): void {
    this.waiting = question;
    if (!this.isBusy) void this.work().finally(() => (this.isBusy = false));
  }

  private async work(): Promise<void> {
    this.isBusy = true;
    const { analyser } = await useAnalyser();
    for (let question; (question = this.waiting);) {
      this.waiting = undefined;
      this.value = await question(analyser);
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    }
  }
}
