import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";

const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

test.each([
  ["gsm/tdma/x.ts", 'import "../../web/clock";'],
  ["gsm/x.ts", 'import "valibot";'],
  ["gsm/x.ts", "Date.now();"],
  ["wasm/x.ts", 'import "../gsm/bytes";'],
  ["worklets/cell/x.ts", 'import "../../web/trace";'],
  ["worklets/x.ts", 'import "node:fs";'],
  ["web/bts/x.ts", 'import "../../worklets/cell/transceiver";'],
  ["web/bts/x.ts", "setTimeout(String, 1);"],
  ["web/x.ts", 'import "svelte";'],
  ["web/x.ts", "document.close();"],
  ["web/ui/x.ts", 'import "../../bridge/errors";'],
  ["bridge/x.ts", 'import "../web/ui/format";'],
])("the linter refuses, in %s: %s", async (filePath, code) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([expect.stringMatching(/^no-restricted-/)]);
});
