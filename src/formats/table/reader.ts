import { dsvFormat } from 'd3-dsv';
import type { Table } from '../../dsp/core/table.ts';
import { MOST_TABLE_CELLS } from '../../patch/limits.ts';
import { UserError } from '../../patch/user-error.ts';
import { decimalMarkOf, isMissing, isNumber, numberIn } from './numbers.ts';

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

interface Layout {
  readonly delimiter: string;
  readonly header: Row | undefined;
  readonly data: readonly Row[];
}

/** A comma comes last, since beside either of the others it is a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];

const isData = ({ cells }: Row): boolean =>
  cells.some(isNumber) &&
  2 * cells.filter((cell) => isNumber(cell) || isMissing(cell)).length >= cells.length;

const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell.trim() !== '') + 1;

function countOf(letter: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(letter); at >= 0; at = text.indexOf(letter, at + 1)) count++;
  return count;
}

function checkCells(count: number): void {
  if (count <= MOST_TABLE_CELLS) return;
  throw new UserError(
    `It is too large. The limit for a table is ${MOST_TABLE_CELLS / 1e6} million cells. Leave out some rows or columns.`,
  );
}

/** Above the numbers, the first of the widest lines names the columns: a title is narrower, and units come later. */
function layOut(text: string, delimiter: string): Layout {
  // Counting is far quicker than parsing.
  checkCells(Math.max(countOf('\n', text), countOf('\r', text)) + countOf(delimiter, text));
  const rows = dsvFormat(delimiter).parseRows(text, (cells, i) => {
    const row = { cells, line: i + 1 };
    return widthOf(row) > 0 && !/^(# |sep=)/i.test(cells[0]) ? row : null;
  });
  const first = rows.findIndex(isData);
  if (first < 0) return { delimiter, header: undefined, data: [] };
  const width = Math.min(widthOf(rows[first]), Math.max(1, ...rows.slice(0, first).slice(-20).map(widthOf)));
  let named = first - 1;
  while (width > 1 && named > 0 && widthOf(rows[named - 1]) === width) named--;
  return { delimiter, header: rows[named], data: rows.slice(first) };
}

/** The first delimiter that parts the numbers. One that is absent is not tried: a closing quote would pass for it. */
function splitLayout(text: string): Layout | undefined {
  const unquoted = text.replace(/"[^"\n]*"/g, '');
  for (const delimiter of DELIMITERS.filter((each) => unquoted.includes(each))) {
    const layout = layOut(text, delimiter);
    if (layout.data[0]?.cells.length > 1) return layout;
  }
  return undefined;
}

function chooseLayout(text: string): Layout {
  const split = splitLayout(text);
  if (split && (split.delimiter !== ',' || widthOf(split.data[0]) > 2)) return split;
  const single = layOut(text, '\t');
  if (!split) return single;
  const couldBeDecimals =
    split.data.length === single.data.length &&
    single.data.every(({ cells }) => /^\s*[+-]?\d+(,\d+)?\s*$/.test(cells[0]));
  if (!couldBeDecimals) return split;
  if (split.header) return widthOf(split.header) > 1 ? split : single;
  const { cells, line } = single.data[0];
  throw new UserError(
    `"${cells[0]}" on line ${line} could be one number with a decimal comma, or two. Add a first line that names the columns.`,
  );
}

const leftOut = (name: string): string => `The column "${name}" holds no numbers, and was left out.`;

/** Reads a table of numbers as a spreadsheet saves it. An empty cell is a missing value. */
export function readTable(text: string, warn: (warning: string) => void): Table {
  const { delimiter, header, data } = chooseLayout(text);
  if (data.length === 0)
    throw new UserError('It has no rows of numbers. Put some under the names of its columns.');
  const width = data.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  checkCells(data.length * width);
  const named = header && (widthOf(header) > 1 || width === 1) ? header : undefined;
  const overlong = named && data.find((row) => widthOf(row) > named.cells.length);
  if (named && overlong) {
    throw new UserError(
      `Line ${overlong.line} has ${widthOf(overlong)} cells, but line ${named.line} names ${named.cells.length} columns. If commas are also the decimal marks, save the table with semicolons.`,
    );
  }
  const all = Array.from({ length: width }, (_, c) => ({
    name: named?.cells[c]?.trim().normalize() || `column${c + 1}`,
    cells: data.map(({ cells, line }) => ({ text: cells[c] ?? '', line })),
  }));
  const columns = all.filter(({ name, cells }, c) => {
    if (cells.every((cell) => isMissing(cell.text))) return Boolean(named?.cells[c]?.trim());
    if (cells.some((cell) => isNumber(cell.text))) return true;
    warn(leftOut(name));
    return false;
  });
  for (const name of named?.cells.slice(width, data[0].cells.length) ?? [])
    if (name.trim()) warn(leftOut(name.trim()));
  const everyCell = columns.flatMap(({ cells }) => cells);
  const mark = decimalMarkOf(everyCell, delimiter);
  return {
    kind: 'table',
    columns: columns.map(({ name, cells }) => ({
      name,
      values: Float32Array.from(cells, (cell) => numberIn(cell, mark, name)),
    })),
  };
}
