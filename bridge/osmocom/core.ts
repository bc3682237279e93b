// The installed Osmocom core, run for as long as a lab lasts.

import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { NetworkPlan } from "../../web/network/plan";
import { attempt, UserError } from "../errors";
import { configuration, subscriberCommands } from "./configuration";
import { Daemon } from "./daemon";
import { DAEMON_NAMES, type DaemonName } from "./daemons";

const START_SECONDS = 90;
/** Only trying tells: the kernel may load its module on first use. */
const NO_SCTP = /Unable to create socket: (Protocol|Socket type) not supported/;
const A_LINK_UP = /BSSMAP assoc\w* is up/;

export class OsmocomCore {
  /** Only its owner can read it: osmo-hlr's database holds the keys. */
  readonly folder = attempt("cannot make a temporary folder", () => mkdtempSync(join(tmpdir(), "webbts-lab-")));
  private readonly daemons: Daemon[] = [];
  /** Its reason is the first fault, if one came before the interruption. */
  private readonly end = new AbortController();
  private onLinked?: () => void;

  constructor(
    private readonly plan: NetworkPlan,
    interrupted: AbortSignal,
  ) {
    interrupted.addEventListener("abort", () => this.end.abort());
    process.once("exit", () => this.discard());
  }

  /** Returns whether it is up; false if it was interrupted. */
  async start(): Promise<boolean> {
    const linked = new Promise<void>((resolve) => (this.onLinked = resolve));
    const deadline = setTimeout(() => {
      const latest = this.daemons[this.daemons.length - 1];
      this.fail(`${latest.name} was not ready after ${START_SECONDS} s. ${latest.lastWords}`);
    }, 1000 * START_SECONDS);
    try {
      for (const name of DAEMON_NAMES) await this.launch(name);
      await Promise.race([linked, this.untilEnded()]);
    } catch (error) {
      if (error instanceof UserError) throw error;
      // A console fails when its daemon has ended, and that is the better thing to report.
      await this.untilEnded();
    } finally {
      clearTimeout(deadline);
    }
    return !this.end.signal.aborted;
  }

  /** Returns when it is interrupted, and throws when a daemon fails. */
  async untilEnded(): Promise<void> {
    const { signal } = this.end;
    if (!signal.aborted) await once(signal, "abort");
    if (signal.reason instanceof UserError) throw signal.reason;
  }

  async stop(): Promise<void> {
    this.end.abort();
    for (const daemon of this.daemons) daemon.kill();
    await Promise.all(this.daemons.map(({ ended }) => ended));
    this.discard();
  }

  private async launch(name: DaemonName): Promise<void> {
    const path = join(this.folder, `${name}.cfg`);
    attempt(`cannot write ${path}`, () => writeFileSync(path, configuration(name, this.plan)));
    const daemon = new Daemon(name, this.folder, (log) => this.watch(name, log));
    this.daemons.push(daemon);
    void daemon.ended.then((how) => this.fail(`${name} ${how}. ${daemon.lastWords}`));

    const commands = name === "osmo-hlr" ? this.plan.subscribers.flatMap(subscriberCommands) : [];
    const answers = await daemon.ask(commands, this.end.signal);
    const refused = answers.findIndex((answer) => /^% (?!Created|Updated)/m.test(answer));
    // The answer may repeat the key.
    if (refused >= 0) throw new UserError(`${name} refused: ${commands[refused].split(" ").slice(0, 5).join(" ")}`);
  }

  private watch(name: DaemonName, log: string): void {
    if (name === "osmo-stp" && NO_SCTP.test(log))
      this.fail("the kernel has no SCTP, which osmo-bsc and osmo-msc talk over. Try: sudo modprobe sctp");
    if (name === "osmo-bsc" && A_LINK_UP.test(log)) this.onLinked?.();
  }

  private fail(message: string): void {
    this.end.abort(new UserError(message));
  }

  private discard(): void {
    for (const daemon of this.daemons) daemon.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
