/** Runs what a form asks for. What the lab refuses becomes a message beside the form, and the form keeps its text. */
export class Attempt {
  refusal = $state<string>();

  /** Returns whether it was done. */
  run(action: () => void): boolean {
    try {
      action();
      this.refusal = undefined;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.refusal = error.message;
    }
    return this.refusal === undefined;
  }
}
