import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

/** Serves the built site as GitHub Pages would: compressed, cacheable for ten minutes, and with no other header. */
export async function staticHost(folder = "/") {
  const names = readdirSync("dist/site", { recursive: true }).filter((name) =>
    statSync(join("dist/site", name)).isFile(),
  );
  const files = new Map(names.map((name) => [name.replaceAll("\\", "/"), readFileSync(join("dist/site", name))]));
  const server = createServer(({ url }, response) => {
    const path = url.split("?")[0];
    const name = path.startsWith(folder) && (path.slice(folder.length) || "index.html");
    if (!files.has(name)) return response.writeHead(404).end();
    const body = gzipSync(files.get(name));
    host.sentBytes += body.length;
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, "Content-Encoding": "gzip", "Cache-Control": "max-age=600" });
    response.end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  const host = {
    files,
    port,
    url: `http://127.0.0.1:${port}${folder}`,
    sentBytes: 0,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  return host;
}
