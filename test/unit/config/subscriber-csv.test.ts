import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../../gsm/numbers";
import { ConfigError } from "../../../web/config/fields";
import { readSubscribers, writeSubscribers } from "../../../web/config/subscriber-csv";
import { decodeFile } from "../../../web/config/text";

const [A, B, C] = ["00112233445566778899aabbccddeeff", "0f".repeat(16), "c1".repeat(16)];
const LIST = [
  { imsi: "001010000000007", number: "1001", algorithm: "comp128v1", ki: A },
  { imsi: "999700000012345", number: "1002", algorithm: "milenage", ki: B, opc: C },
];
const CLEAN = `imsi,number,algorithm,ki,opc\r\n001010000000007,1001,comp128v1,${A},\r\n999700000012345,1002,milenage,${B},${C}\r\n`;
const spaced = (key) => key.toUpperCase().replace(/..(?!$)/g, "$& ");
const read = (content) => readSubscribers(decodeFile(Buffer.from(content)));

test("a list is written plainly, and no cell can become a formula", () => {
  expect(writeSubscribers(LIST)).toBe(CLEAN);
  expect(writeSubscribers([{ ...LIST[0], number: "=1+1" }])).toContain(`"'=1+1"`);
});

test.each(
  Object.entries({
    clean: CLEAN,
    "semicolons, a mark and Excel's hint": `\uFEFFsep=;\n${CLEAN.replaceAll(",", ";")}`,
    "Excel's Unicode text": Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
    "a title in a code page, and empty rows": Buffer.from(
      `Bestellung für IMSI 1,,\r\r,,,,\r${CLEAN.replaceAll("\n", ",,,,\r")}`,
      "latin1",
    ),
    "a vendor's columns": `ICCID, OPC, "KI", IMSI, PIN1\n89, , "${spaced(A)}", '001010000000007, 1\n88, 0x${C}, ${B}, 999 70 0000012345, 2\n`,
    "aligned columns": `# Batch 7\nIMSI             K   OPc\n 001010000000007  ${A}\n999700000012345  ${B}  ${C}`,
    "number formats": `MSISDN|IMSI|Algo|Key (hex)|OPc\n+1001|"=""001010000000007"""|COMP128-1|${A}\n1,002|999700000012345.0|MILENAGE|${B}|${C}`,
  }),
)("%s gives the same list", (_, content) => {
  expect(read(content)).toEqual(LIST);
});

test.each([
  [CLEAN.replace("001010000000007", "1010000000007"), /^row 2: the IMSI 1010000000007 .* dropped its leading zeros/],
  [`Title\n\n${CLEAN.replace("999700000012345", "9.997E+14")}`, /^row 5: a spreadsheet has rounded the IMSI/],
  [CLEAN.replace(B, "1.12233E+31"), /^row 3: a spreadsheet has rounded the Ki/],
  [CLEAN.replace(A, A.slice(1)), /^row 2: the Ki must be 32 hex digits$/],
  [CLEAN.replace(C, ""), /^row 3: the OPc is needed for Milenage$/],
  [CLEAN.replace("milenage", "xor"), /^row 3: the algorithm must be one of/],
  [CLEAN.replace("1002", "1001"), /^row 3: the number is also that of row 2$/],
  [CLEAN.replace("1001,", '"1001,'), /^row 2 has a quotation mark/],
  [CLEAN.replace("opc", "op"), /OP column/],
  [CLEAN.replace("opc", "KI"), /two Ki columns/],
  [CLEAN.replace(",ki,", ",pin,"), /no Ki column/],
  [CLEAN.split("\n").slice(1).join("\n"), /^no row names the columns/],
  ["imsi,ki\n", /no subscriber/],
  [
    `imsi,ki\n${range(1001)
      .map((n) => `${999700000000000 + n},${A}\n`)
      .join("")}`,
    /1001 subscribers, and a lab takes 1000/,
  ],
  ["PK\x03\x04", /Save the sheet as CSV/],
  [" ".repeat(1_000_001), /over 1 MB/],
])("a damaged list is refused with its cause (%#)", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("an import adds to a list, and replaces by IMSI without renumbering", () => {
  expect(readSubscribers(`imsi,ki\n999700000000009,${A}\n001010000000007,${C}`, LIST)).toEqual([
    { ...LIST[0], ki: C },
    LIST[1],
    { imsi: "999700000000009", number: "1003", algorithm: "comp128v1", ki: A },
  ]);
});

test("whatever is spliced into a list, it is read or refused", () => {
  const check = fc.property(fc.nat(CLEAN.length), fc.nat(8), fc.string({ unit: "binary-ascii" }), (at, cut, junk) => {
    try {
      expect(read(CLEAN.slice(0, at) + junk + CLEAN.slice(at + cut)).length).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(ConfigError);
    }
  });
  fc.assert(check, { seed: 1, numRuns: 1000 });
});
