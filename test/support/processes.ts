import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";

export const WEBBTS = resolve("dist/webbts.js");
/** Shorter than a test may take, so that a failure shows what the program printed. */
const PATIENCE_MS = 180_000;

/** Runs a program to its end. */
export function run(command, args, input?) {
  return new Promise((done) => {
    const child = execFile(command, args, { maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on("error", () => undefined).end(input);
  });
}

/** The same, for one that must succeed. Returns its output. */
export async function output(command, args, input?) {
  const { status, stdout, stderr } = await run(command, args, input);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${stderr}`);
  return stdout;
}

export function webbts(...args) {
  return run(process.execPath, [WEBBTS, ...args]);
}

export function lines(text) {
  return text.split("\n").filter(Boolean);
}

/** A program that keeps running, in a process group of its own so that its children end with it. */
export class Background {
  printed = "";

  constructor(command, args, options = {}) {
    this.child = spawn(command, args, { detached: true, stdio: ["ignore", "pipe", "pipe"], ...options });
    this.ended = once(this.child, "close");
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on("data", (text) => {
        this.printed += text;
        this.child.emit("printed");
      });
    }
  }

  /** Waits until it has printed this, and returns the match. */
  async prints(pattern) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    while (!pattern.test(this.printed)) {
      const isOver = await Promise.race([
        once(this.child, "printed", { signal }).then(
          () => false,
          () => true,
        ),
        this.ended,
      ]);
      if (isOver && !pattern.test(this.printed)) throw new Error(`It never printed ${pattern}:\n${this.printed}`);
    }
    return pattern.exec(this.printed)[0];
  }

  /** Stops it and its children for so long, as a debugger or a closed lid would. */
  async suspend(milliseconds) {
    process.kill(-this.child.pid, "SIGSTOP");
    await setTimeout(milliseconds);
    process.kill(-this.child.pid, "SIGCONT");
  }

  async stop() {
    if (this.child.exitCode === null && this.child.signalCode === null) process.kill(-this.child.pid);
    await this.ended;
  }
}

export const PAGE_URL = /https?:\/\/127\.0\.0\.1:\d+\/#token=\S+(?=\n)/;

export async function serve(...flags) {
  const server = new Background(process.execPath, [WEBBTS, "serve", "--no-open", "--port", "0", ...flags]);
  return Object.assign(server, { url: await server.prints(PAGE_URL) });
}

/** Returns a function that names files in a new folder. `whenDone` is given the clean-up. */
export function scratchFolder(whenDone) {
  const folder = mkdtempSync(join(tmpdir(), "webbts-"));
  whenDone(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return (name = "") => join(folder, name);
}
