import { once } from "node:events";
import { WebSocket } from "ws";
import { output } from "./processes";

/** Gives the flags for a new self-signed certificate. */
export async function makeCertificate(file, names = "IP:127.0.0.1,DNS:localhost") {
  const [cert, key] = [file("cert.pem"), file("key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=webbts".split(" ");
  await output("openssl", [...request, "-addext", `subjectAltName=${names}`, "-out", cert, "-keyout", key]);
  return { cert, key, flags: ["--tls-cert", cert, "--tls-key", key] };
}

/** Lets the page's own code open WebSockets in Node, as a page at `url` would. Returns its access to the bridge. */
export function actAsPage(vi, url, options = {}) {
  const { origin, hash } = new URL(url);
  vi.stubGlobal(
    "WebSocket",
    class extends WebSocket {
      constructor(address, protocols) {
        super(address, protocols, { origin, ...options });
        this.on("error", () => undefined);
      }
    },
  );
  return { url: origin.replace(/^http/, "ws"), token: hash.slice("#token=".length) };
}

/** "open", or the HTTP status that refused it. */
export function outcomeOf(socket) {
  return Promise.race([
    once(socket, "open").then(() => "open"),
    once(socket, "unexpected-response").then(([, response]) => response.statusCode),
  ]);
}
