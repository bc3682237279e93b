import { once } from "node:events";
import { createServer } from "node:net";
import { IpaStream } from "../../web/abis/ipa-stream";

/** A TCP server on a free loopback port that keeps its connections. */
export async function listen(onConnection = () => undefined, port = 0) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => undefined));
    onConnection(socket);
  }).listen(port, "127.0.0.1");
  await once(server, "listening");
  return {
    port: server.address().port,
    sockets,
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), "close");
    },
  };
}

/** A loopback port on which nothing listens. */
export async function closedPort() {
  const server = await listen();
  await server.close();
  return server.port;
}

/** What osmo-bsc does with a unit id that it does not know. */
export function rejectUnitId(socket) {
  const ipa = new IpaStream(
    { send: (bytes) => socket.write(bytes), close: () => socket.end() },
    { control: () => ipa.close(), frame: () => undefined },
  );
  socket.on("data", (bytes) => ipa.receive(bytes));
  ipa.sendControl({ type: "identityRequest", requested: ["unitId"] });
}
