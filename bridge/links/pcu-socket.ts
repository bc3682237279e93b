// The Unix socket that osmo-pcu connects to. Node has no SOCK_SEQPACKET, so that comes from an optional addon.

import { once } from "node:events";
import { chmodSync, lstatSync, rmSync } from "node:fs";
import { connect } from "node:net";
import type { SeqpacketServer, SeqpacketSocket } from "node-unix-socket";
import { LONGEST_PRIMITIVE } from "../../gsm/gprs/pcu";
import type { PcuHandlers, PcuLink } from "../../worklets/packet/pcu-link";
import { UserError } from "../errors";

/** What `sockaddr_un` holds on Linux. */
const LONGEST_PATH = 107;
/** Some seconds' worth. A PCU that is this far behind has stopped. */
const MOST_UNSENT = 4096;

async function loadAddon(): Promise<typeof import("node-unix-socket")> {
  if (process.platform !== "linux") throw new UserError("--pcu-socket needs Linux, as osmo-pcu does");
  return import("node-unix-socket").catch((error: unknown) => {
    throw new UserError(
      `--pcu-socket needs the npm package node-unix-socket, which did not load: ${(error as Error).message}`,
    );
  });
}

/** A BTS that was killed leaves its socket behind. A live one turns a stream away for its type, undisturbed. */
async function removeIfStale(path: string): Promise<void> {
  const file = lstatSync(path, { throwIfNoEntry: false });
  if (!file) return;
  if (!file.isSocket()) throw new Error("it exists and is not a socket");
  const probe = connect({ path });
  const outcome = await once(probe, "connect").catch((error: unknown) => (error as NodeJS.ErrnoException).code);
  probe.destroy();
  if (outcome !== "ECONNREFUSED") throw new Error("another program is using it");
  rmSync(path);
}

/** One PCU at a time. It does not keep the process alive. */
export class PcuSocket implements PcuLink {
  private handlers?: PcuHandlers;
  private pcu?: SeqpacketSocket;
  /** What it said first, for a listener that comes later. */
  private greeting?: Uint8Array;
  private unsent = 0;

  private constructor(
    private readonly server: SeqpacketServer,
    readonly path: string,
  ) {
    server.on("connection", (socket: SeqpacketSocket) => this.accept(socket)).on("error", () => this.hangUp());
    server.unref();
  }

  static async open(path: string): Promise<PcuSocket> {
    const addon = await loadAddon();
    const server = new addon.SeqpacketServer();
    try {
      if (path === "" || Buffer.byteLength(path) > LONGEST_PATH)
        throw new Error(`its path must have 1 to ${LONGEST_PATH} bytes`);
      await removeIfStale(path);
      server.listen(path);
      chmodSync(path, 0o600);
    } catch (error) {
      server.close();
      throw new UserError(`cannot listen for a PCU at ${path}: ${(error as Error).message}`);
    }
    return new PcuSocket(server, path);
  }

  listen(handlers: PcuHandlers | undefined): void {
    this.handlers = handlers;
    if (this.greeting) handlers?.received(this.greeting);
  }

  send(primitive: Uint8Array): void {
    const { pcu } = this;
    if (!pcu) return;
    if (++this.unsent > MOST_UNSENT) return queueMicrotask(() => this.drop(pcu));
    pcu.write(Buffer.from(primitive), 0, primitive.length, () => pcu === this.pcu && this.unsent--);
  }

  /** osmo-pcu then ends. */
  hangUp(): void {
    if (this.pcu) this.drop(this.pcu);
  }

  close(): void {
    this.hangUp();
    this.server.close();
    rmSync(this.path, { force: true });
  }

  private accept(socket: SeqpacketSocket): void {
    socket.on("error", () => this.drop(socket)).on("end", () => setImmediate(() => this.drop(socket)));
    if (this.pcu) return socket.destroy();
    this.pcu = socket;
    socket.unref();
    this.unsent = 0;
    socket.setInternalReadBufferSize(LONGEST_PRIMITIVE);
    socket.on("data", (primitive: Buffer) => {
      if (socket !== this.pcu) return;
      this.greeting ??= primitive;
      this.handlers?.received(primitive);
    });
  }

  private drop(socket: SeqpacketSocket): void {
    socket.destroy();
    if (socket !== this.pcu) return;
    this.pcu = this.greeting = undefined;
    this.handlers?.closed();
  }
}
