import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig, type Plugin, type UserConfig } from "vite";

const SERVICE_WORKER = "service-worker.js";

/** Builds the service worker, and tells it which files make up the site. */
const serviceWorker: Plugin = {
  name: "service-worker",
  apply: "build",
  buildStart() {
    this.emitFile({ type: "chunk", id: resolve("web/ui/offline/service-worker.ts"), fileName: SERVICE_WORKER });
  },
  writeBundle({ dir = "" }) {
    const paths = readdirSync(dir, { recursive: true, encoding: "utf8" })
      .filter((path) => path !== SERVICE_WORKER && statSync(join(dir, path)).isFile())
      .sort();
    const hash = createHash("sha256");
    for (const path of paths) hash.update(path).update(readFileSync(join(dir, path)));
    const build = { hash: hash.digest("hex").slice(0, 16), files: paths.map((path) => path.replaceAll(sep, "/")) };
    const script = join(dir, SERVICE_WORKER);
    writeFileSync(script, `const BUILD = ${JSON.stringify(build)};\n${readFileSync(script, "utf8")}`);
  },
};

const page: UserConfig = {
  root: "web/ui",
  base: "./",
  plugins: [svelte({ configFile: false }), serviceWorker],
  worker: { format: "es" },
  build: {
    outDir: "../../dist/site",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
};

const copyPhy: Plugin = {
  name: "copy-phy",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "phy.wasm", source: readFileSync("build/phy.wasm") });
  },
};

const command: UserConfig = {
  plugins: [copyPhy],
  build: {
    outDir: "dist",
    emptyOutDir: false,
    target: "node20",
    rolldownOptions: {
      input: ["bridge/webbts.ts", "bridge/library/index.ts", "bridge/library/abis.ts"],
      // Beside phy.wasm, and without a hash, so that a build replaces the last.
      output: { chunkFileNames: "shared-[name].js" },
    },
  },
};

export default defineConfig(({ isSsrBuild }) => ({ logLevel: "warn", ...(isSsrBuild ? command : page) }));
