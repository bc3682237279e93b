import { connect } from "node:net";
import {
  type AbisLink,
  type Destination,
  MAX_UNSENT_BYTES,
  PEER_NOT_READING,
  type Stream,
  type StreamHandlers,
} from "../web/abis/link";
import { wallClock } from "../web/clock";

export interface BscAddress {
  readonly host: string;
  /** OML's. */
  readonly port: number;
}

/** A-bis over TCP, to one host only. */
export class TcpLink implements AbisLink {
  readonly peer: string;
  readonly clock = wallClock;

  constructor(private readonly bsc: BscAddress) {
    this.peer = `${bsc.host.includes(":") ? `[${bsc.host}]` : bsc.host}:${bsc.port}`;
  }

  connect(destination: Destination, handlers: StreamHandlers): Stream {
    const socket = connect({
      host: this.bsc.host,
      port: destination.link === "oml" ? this.bsc.port : destination.port,
      noDelay: true,
    });
    let listener: StreamHandlers | undefined = handlers;
    let failure: string | undefined;
    socket.on("connect", () => listener?.opened());
    socket.on("data", (bytes) => listener?.received(bytes));
    socket.on("error", (error: NodeJS.ErrnoException) => (failure ??= error.code ?? "failed"));
    socket.on("close", () => listener?.closed(failure));
    return {
      send: (bytes) => {
        socket.write(bytes);
        if (socket.writableLength <= MAX_UNSENT_BYTES) return;
        failure = PEER_NOT_READING;
        socket.destroy();
      },
      close: () => {
        listener = undefined;
        socket.destroy();
      },
    };
  }
}
