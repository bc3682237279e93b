import { readdirSync, readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname, join, relative, sep } from "node:path";
import { SERVER_NAME, SETTINGS_PATH } from "../../worklets/interface/bridge";
import { PAGE_HEADERS } from "../../web/page-headers";
import type { LabSettingsJson } from "../../web/settings";
import { attempt } from "../errors";

const CONTENT_TYPES: Readonly<Partial<Record<string, string>>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

const HEADERS = { ...PAGE_HEADERS, Server: SERVER_NAME, "Cache-Control": "no-cache" };

export function respond(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  type = "text/plain; charset=utf-8",
): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": Buffer.byteLength(body) }).end(body);
}

/** The page's files. All are read at the start, so no request ever becomes a path on disk. */
export class Site {
  private readonly files = new Map<string, Buffer>();

  constructor(folder: string, settings: LabSettingsJson) {
    const entries = attempt(`cannot read the page in ${folder}`, () =>
      readdirSync(folder, { recursive: true, withFileTypes: true }),
    );
    for (const entry of entries.filter((candidate) => candidate.isFile())) {
      const path = join(entry.parentPath, entry.name);
      this.files.set(`/${relative(folder, path).split(sep).join("/")}`, readFileSync(path));
    }
    this.files.set(`/${SETTINGS_PATH}`, Buffer.from(JSON.stringify(settings)));
  }

  serve({ method, url = "" }: IncomingMessage, response: ServerResponse): void {
    const path = url.split("?")[0].replace(/^\/$/, "/index.html");
    const content = this.files.get(path);
    if (method !== "GET" && method !== "HEAD")
      respond(response.setHeader("Allow", "GET, HEAD"), 405, "Only GET and HEAD are allowed\n");
    else if (content) respond(response, 200, content, CONTENT_TYPES[extname(path)] ?? "application/octet-stream");
    else respond(response, 404, "Not found\n");
  }
}
