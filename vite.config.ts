import { readFileSync } from "node:fs";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig, type Plugin, type UserConfig } from "vite";

const page: UserConfig = {
  root: "web/ui",
  base: "./",
  plugins: [svelte({ configFile: false })],
  worker: { format: "es" },
  build: { outDir: "../../dist/site", emptyOutDir: true, assetsInlineLimit: 0 },
};

const copyPhy: Plugin = {
  name: "copy-phy",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "phy.wasm", source: readFileSync("build/phy.wasm") });
  },
};

const command: UserConfig = {
  plugins: [copyPhy],
  build: { outDir: "dist", emptyOutDir: false, target: "node20" },
};

export default defineConfig(({ isSsrBuild }) => ({ logLevel: "warn", ...(isSsrBuild ? command : page) }));
