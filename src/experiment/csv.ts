export type CsvValue = string | number | boolean | undefined;

/** A spreadsheet would run text that starts so as a formula. An apostrophe before it keeps it text. */
const FORMULA_START: RegExp = /^[=+\-@\t\r]/;

function formatField(value: CsvValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180. Pass numbers as numbers, so that negative ones stay numbers. */
export function formatCsv(rows: readonly (readonly CsvValue[])[]): string {
  return rows.map((row) => `${row.map(formatField).join(',')}\r\n`).join('');
}
