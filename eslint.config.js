import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import svelte from "eslint-plugin-svelte";
import globals from "globals";
import ts from "typescript-eslint";

const climbingTo = (folders) => `^(\\.\\./)+(${folders})`;
const PACKAGES = { regex: "^[^.]", message: "This folder imports no package." };
const NODE = { regex: "^node:", message: "This folder also runs in the browser." };
const SVELTE = { regex: "^svelte|\\.svelte(\\.ts)?$", message: "Only web/ui/ uses Svelte." };
const UI = { regex: "(^|/)ui/", message: "Nothing imports from web/ui/." };
const outside = (folders) => ({ regex: climbingTo(folders), message: "See the layout in docs/architecture.md." });
const WEB_MAY_NOT = outside("wasm/|bridge/|test/|worklets/(?!interface/)");
// `?worker&url` imports no code, only the address of a script that runs on another thread.
const UI_MAY_NOT = outside("wasm/|bridge/|test/|worklets/(?!interface/|.*\\?worker&url$)");

const DOM = ["window", "document", "navigator", "location", "localStorage", "requestAnimationFrame"];
const CLOCKS = ["Date", "performance", "setTimeout", "setInterval"];
const IO = ["console", "fetch", "process", "WebSocket"];

function boundary(files, patterns, forbiddenGlobals = []) {
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": forbiddenGlobals.length > 0 ? ["error", ...forbiddenGlobals] : "off",
    },
  };
}

export default defineConfig(
  { ignores: ["build/", "dist/", "test-results/"] },
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  svelte.configs.recommended,
  {
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: [".svelte"] } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // `return handle(message)` ends a case, and `() => send(message)` is a handler.
      "@typescript-eslint/no-confusing-void-expression": "off",
    },
  },
  {
    files: ["**/*.svelte", "**/*.svelte.ts"],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
  },
  {
    files: ["test/**", "**/*.js"],
    extends: [ts.configs.disableTypeChecked],
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/explicit-function-return-type": "off" },
  },
  {
    // To TypeScript every numeric type is `number`, so typed rules would remove real casts.
    files: ["wasm/**"],
    extends: [ts.configs.disableTypeChecked],
    rules: { eqeqeq: "off", "no-loss-of-precision": "off" },
  },

  boundary(["gsm/**"], [PACKAGES, outside("wasm/|worklets/|web/|bridge/|test/")], [...DOM, ...CLOCKS, ...IO]),
  boundary(["wasm/**"], [PACKAGES, outside("gsm/|worklets/|web/|bridge/|test/")]),
  boundary(["worklets/**"], [NODE, SVELTE, outside("wasm/|web/|bridge/|test/")], [...DOM, ...CLOCKS]),
  boundary(["web/**"], [NODE, SVELTE, UI, WEB_MAY_NOT], [...DOM, ...CLOCKS]),
  boundary(["web/ui/**"], [NODE, UI_MAY_NOT]),
  boundary(["bridge/**"], [SVELTE, UI, outside("wasm/|test/")], DOM),
  // The only places that read the wall clock.
  { files: ["worklets/pacer.ts", "web/clock.ts"], rules: { "no-restricted-globals": ["error", ...DOM] } },
  { files: ["worklets/radio/sdr/browser-host.ts"], rules: { "no-restricted-globals": "off" } },
);
