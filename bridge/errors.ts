import { getSystemErrorMap } from "node:util";

/** A failure that the user can mend. It is printed without a stack. */
export class UserError extends Error {
  override readonly name = "UserError";
}

/** Run a system call, and turn its failure into a sentence that starts with `what`. */
export function attempt<Result>(what: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? new UserError(`${what}: ${reason}`) : error;
  }
}
