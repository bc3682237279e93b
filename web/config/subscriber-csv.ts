// Subscriber lists as SIM vendors and spreadsheets save them.

import Papa from "papaparse";
import * as v from "valibot";
import { ConfigError } from "./fields";
import { findRepeats, freeNumber, MOST_SUBSCRIBERS, SubscriberEntry } from "./subscribers";
import { refusal } from "./text";

/** Headings are compared in lower case, with only their letters and digits. */
const COLUMNS = {
  imsi: { label: "IMSI", headings: ["imsi"] },
  number: { label: "number", headings: ["number", "msisdn", "phonenumber", "phone", "extension"] },
  algorithm: { label: "algorithm", headings: ["algorithm", "algo", "auth", "algo2g", "a3a8"] },
  ki: { label: "Ki", headings: ["ki", "k", "key"] },
  opc: { label: "OPc", headings: ["opc"] },
} as const;

type Field = keyof typeof COLUMNS;
type Cells = Partial<Record<Field, string>>;

const FIELDS = Object.keys(COLUMNS) as Field[];
const SEPARATORS = [",", ";", "\t", "|", " "];

const simplified = (text: string): string => text.toLowerCase().replace(/\(.*\)|[^a-z\d]/g, "");
/** A spreadsheet keeps digits as text with an apostrophe before them, or as ="…". */
const unwrapped = (cell: string): string => cell.trim().replace(/^'|^="(.*)"$/, "$1");
const isImsiHeading = (cell: string): boolean => simplified(cell) === "imsi";

interface Table {
  readonly rows: string[][];
  readonly headerRow: number;
}

/** The header is the first row that some separator splits into IMSI and at least one more of our headings. */
function findTable(text: string): Table {
  const known: readonly string[] = FIELDS.flatMap((field) => COLUMNS[field].headings);
  const lines = text.replace(/\r+\n?/g, "\n");
  for (const delimiter of SEPARATORS) {
    // Space before a quote would make the quote part of the cell.
    const tidy = delimiter === " " ? lines.replace(/^ +| +(?= )/gm, "") : lines.replace(/([,;\t|]) +"/g, '$1"');
    const { data: rows, errors } = Papa.parse<string[]>(tidy, { delimiter, newline: "\n" });
    const headerRow = rows.findIndex(
      (row) => row.some(isImsiHeading) && row.filter((cell) => known.includes(simplified(cell))).length > 1,
    );
    if (headerRow < 0) continue;
    const unclosed = errors.find(({ code }) => code === "MissingQuotes");
    if (unclosed) throw new ConfigError(`row ${(unclosed.row ?? 0) + 1} has a quotation mark that is never closed`);
    return { rows, headerRow };
  }
  throw new ConfigError("no row names the columns. It needs IMSI and Ki, and may have number, algorithm and OPc");
}

function findColumns(header: readonly string[]): [Field, number][] {
  const headings = header.map(simplified);
  const columns = FIELDS.flatMap((field): [Field, number][] => {
    const heading = COLUMNS[field].headings.find((name) => headings.includes(name));
    if (heading && headings.indexOf(heading) !== headings.lastIndexOf(heading))
      throw new ConfigError(`it has two ${COLUMNS[field].label} columns`);
    return heading ? [[field, headings.indexOf(heading)]] : [];
  });
  if (!columns.some(([field]) => field === "ki")) throw new ConfigError("it has no Ki column");
  if (headings.includes("op") && !headings.includes("opc"))
    throw new ConfigError("it has an OP column, but Milenage here takes each card's OPc");
  return columns;
}

/** Without the grouping or the decimals that a number format adds. */
function plainDigits(cell: string): string {
  if (/^\d{1,3}([,.'’]\d{3})+$/.test(cell)) return cell.replace(/\D/g, "");
  return cell.replace(/[.,]00?$/, "").replace(/[\s()-]/g, "");
}

function spreadsheetDamage(cells: Cells): string | undefined {
  const advice = "Format the column as text, and fill it again from the vendor's file";
  const rounded = FIELDS.find((field) => /^\d([.,]\d+)?e\+\d+$|^\d[.,]\d+e\d+$/i.test(cells[field] ?? ""));
  if (rounded) return `a spreadsheet has rounded the ${COLUMNS[rounded].label} to scientific notation. ${advice}`;
  const imsi = plainDigits(cells.imsi ?? "");
  if (/^1\d{12}$/.test(imsi))
    return `the IMSI ${imsi} has 13 digits: a spreadsheet has dropped its leading zeros. ${advice}`;
  return undefined;
}

function numberIn({ number }: Cells): string | undefined {
  return number && plainDigits(number.replace(/^\+/, ""));
}

/**
 * Returns `listed` with the file's rows added, each replacing any entry with its IMSI. A row without a number keeps
 * that entry's, or gets a free one. Any problem refuses the whole file.
 */
export function readSubscribers(text: string, listed: readonly SubscriberEntry[] = []): SubscriberEntry[] {
  const { rows, headerRow } = findTable(text);
  const columns = findColumns(rows[headerRow]);
  const records = rows.flatMap((row, index) => {
    const isNote = /^\s*#/.test(row[0]) || row.some(isImsiHeading);
    const filled = columns.map(([field, at]) => [field, unwrapped(row.at(at) ?? "")]).filter(([, cell]) => cell !== "");
    return index <= headerRow || isNote || filled.length === 0
      ? []
      : [{ row: index + 1, cells: Object.fromEntries(filled) as Cells }];
  });
  if (records.length === 0) throw new ConfigError("it has no subscriber under its header");
  if (records.length > MOST_SUBSCRIBERS)
    throw new ConfigError(`it has ${records.length} subscribers, and a lab takes ${MOST_SUBSCRIBERS}`);

  const taken = new Set([...listed, ...records.map(({ cells }) => cells)].map((entry) => numberIn(entry) ?? ""));
  const problems: string[] = [];
  const entries = records.flatMap(({ row, cells }) => {
    const imsi = plainDigits(cells.imsi ?? "");
    const number = numberIn(cells) ?? listed.find((entry) => entry.imsi === imsi)?.number ?? freeNumber(taken);
    taken.add(number);
    const algorithm = cells.algorithm && simplified(cells.algorithm).replace(/^comp128(\d)$/, "comp128v$1");
    const input = { ki: "", ...cells, imsi, number, algorithm };
    const parsed = v.safeParse(SubscriberEntry, input, { abortEarly: true });
    const [issue] = parsed.issues ?? [];
    const problem =
      spreadsheetDamage(cells) ?? (issue && `the ${COLUMNS[issue.path?.[0].key as Field].label} ${issue.message}`);
    if (problem) problems.push(`row ${row}: ${problem}`);
    return parsed.success ? [parsed.output] : [];
  });
  if (problems.length > 0) throw refusal(problems);

  const repeats = findRepeats(entries).map(
    ({ field, index, first }) =>
      `row ${records[index].row}: the ${COLUMNS[field].label} is also that of row ${records[first].row}`,
  );
  if (repeats.length > 0) throw refusal(repeats);
  const imported = new Map(entries.map((entry) => [entry.imsi, entry]));
  return [...new Set([...listed.map((entry) => imported.get(entry.imsi) ?? entry), ...entries])];
}

export function writeSubscribers(entries: readonly SubscriberEntry[]): string {
  const data = entries.map((entry) => FIELDS.map((field) => entry[field] ?? ""));
  return `${Papa.unparse([FIELDS, ...data], { escapeFormulae: true })}\r\n`;
}
