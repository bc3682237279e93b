// One running daemon: its process, the end of its log, and its console.

import { type ChildProcess, spawn } from "node:child_process";
import { connect, type Socket } from "node:net";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { LOOPBACK } from "../links/addresses";
import { type DaemonName, DAEMONS, findProgram } from "./daemons";

const KEPT_CHARACTERS = 16_384;
const SHOWN_LINES = 10;
const POLL_MS = 50;
const PROMPT = /Osmo\S+[>#] $/;

/** A user can raise the log level on a console. An IMSI has 15 digits, and the shortest key 16. */
export function withoutKeys(text: string): string {
  return text.replace(/[\da-f]{16,}|\b(?:[\da-f]{2}[ :]){7,}[\da-f]{2}\b/gi, "[hidden]");
}

export class Daemon {
  /** Says how it ended. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;
  private log = "";

  /** Its configuration is `NAME.cfg` in `folder`. `onLog` is given the end of the log whenever that grows. */
  constructor(
    readonly name: DaemonName,
    folder: string,
    onLog: (log: string) => void,
  ) {
    const command = [findProgram(name) ?? name, "-c", `${name}.cfg`];
    // With setpriv, the kernel ends it even if this process is killed outright.
    const setpriv = findProgram("setpriv");
    const [program, ...words] = setpriv ? [setpriv, "--pdeathsig", "KILL", ...command] : command;
    this.child = spawn(program, words, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      const log = this.log + text;
      onLog(log);
      // Only whole lines, so that no key is cut too short to be recognised.
      this.log = log.length > KEPT_CHARACTERS ? log.slice(-KEPT_CHARACTERS).replace(/^.*/, "") : log;
    });
    this.ended = new Promise((resolve) => {
      this.child.on("error", ({ message }) => resolve(`could not be started (${message})`));
      this.child.on("close", (status, signal) => resolve(signal ? `was ended by ${signal}` : `exited with ${status}`));
    });
  }

  /** To follow a sentence about it. */
  get lastWords(): string {
    const lines = this.log.split(/[\r\n]+/).filter(Boolean);
    const shown = lines.slice(-SHOWN_LINES).map((line) => `\n  ${withoutKeys(line).replace(/\p{Cc}/gu, " ")}`);
    return shown.length > 0 ? `Its last log lines:${shown.join("")}` : "It logged nothing.";
  }

  /** It holds nothing worth saving, and osmo-bsc would take 3 s over a polite signal. */
  kill(): void {
    this.child.kill("SIGKILL");
  }

  /** Waits for its console, gives it the commands, and returns what each printed. */
  async ask(commands: readonly string[], signal: AbortSignal): Promise<string[]> {
    const socket = await this.openConsole(signal);
    const toSend = ["enable", ...commands];
    const answers: string[] = [];
    let printed = "";
    for await (const text of socket.setEncoding("latin1")) {
      printed = (printed + (text as string)).slice(-KEPT_CHARACTERS);
      if (!PROMPT.test(printed)) continue;
      const next = toSend.at(answers.push(printed) - 1);
      if (next === undefined) return answers.slice(2);
      printed = "";
      socket.write(`${next}\r`);
    }
    throw new Error("its console closed");
  }

  private async openConsole(signal: AbortSignal): Promise<Socket> {
    for (;;) {
      const socket = connect({ host: LOOPBACK, port: DAEMONS[this.name].console, noDelay: true });
      try {
        await once(socket, "connect", { signal });
        signal.addEventListener("abort", () => socket.destroy());
        return socket;
      } catch {
        socket.destroy();
        await setTimeout(POLL_MS, undefined, { signal });
      }
    }
  }
}
