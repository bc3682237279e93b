import { connect, isIPv4 } from "node:net";
import {
  type AbisLink,
  type Destination,
  MAX_UNSENT_BYTES,
  PEER_NOT_READING,
  type Stream,
  type StreamHandlers,
} from "../../web/abis/link";
import { wallClock } from "../../web/clock";
import { formatAddress, type HostAndPort, LOOPBACK } from "./addresses";

function asIpv4(address = ""): string | undefined {
  const plain = address === "::1" ? LOOPBACK : address.replace(/^::ffff:/, "");
  return isIPv4(plain) ? plain : undefined;
}

/** A-bis over TCP, to one host only. */
export class TcpLink implements AbisLink {
  readonly peer: string;
  readonly clock = wallClock;
  /** The two ends of the last connection, as IPv4, which is all that RSL can name. */
  route?: { readonly localIp: string; readonly remoteIp: string };

  /** The port is OML's. */
  constructor(private readonly bsc: HostAndPort) {
    this.peer = formatAddress(bsc);
  }

  connect(destination: Destination, handlers: StreamHandlers): Stream {
    const socket = connect({
      host: this.bsc.host,
      port: destination.link === "oml" ? this.bsc.port : destination.port,
      noDelay: true,
    });
    let listener: StreamHandlers | undefined = handlers;
    let failure: string | undefined;
    socket.on("connect", () => {
      const [localIp, remoteIp] = [socket.localAddress, socket.remoteAddress].map(asIpv4);
      this.route = localIp && remoteIp ? { localIp, remoteIp } : undefined;
      listener?.opened();
    });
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
