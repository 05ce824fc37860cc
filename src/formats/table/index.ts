import type { Table } from '../../dsp/core/table.ts';
import { decodeText, peekText } from '../../patch/encoding.ts';
import { checkSize, TABLE_LIMIT } from '../../patch/limits.ts';
import type { AssetFormat } from '../asset-format.ts';

/** The start of a file that is text, but neither JSON nor XML. */
function plainStartOf(bytes: Uint8Array): string {
  const text = peekText(bytes, 16384);
  return text.includes('\0') || /^\s*[{[<]/.test(text) ? '' : text;
}

const NUMBER_CELL = /(^|[,;|\t])[ "]*[+−-]?[.,]?\d[\d.e+ '%-]*"?([,;|\t]|$)/im;

/** Whether the text starts with at least this many names of columns. Prose has more words between its commas. */
function startsWithNames(text: string, fewest: number): boolean {
  const names = text
    .trimStart()
    .split(/[\r\n]/, 1)[0]
    .split(/[,;|\t]/)
    .map((cell) => cell.trim())
    .filter(Boolean);
  return (
    names.length >= fewest &&
    names.every((name) => /^"?\p{L}[\p{L}\p{M}\w./#-]*( \S+)?(?<![.!?])$/u.test(name))
  );
}

function looksLikeTable(bytes: Uint8Array): boolean {
  const text = plainStartOf(bytes);
  return NUMBER_CELL.test(text) || startsWithNames(text, 2);
}

/** Excel's plain "CSV" is in the system's code page. Digits are the same in all of them, so only names are at risk. */
function textOf(bytes: Uint8Array, warn: (warning: string) => void): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (bytes.includes(0)) throw error;
    warn('It is not UTF-8, and was read as Windows-1252. If its names look wrong, save it as "CSV UTF-8".');
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export const csvFormat: AssetFormat<Table> = {
  kind: 'table',
  extension: '.csv',
  recognises: looksLikeTable,
  resembles(bytes) {
    const text = plainStartOf(bytes);
    return startsWithNames(text, 1) || /[,;|\t]/.test(text);
  },
  async read(bytes, warn) {
    checkSize('It', bytes.length, TABLE_LIMIT);
    return (await import('./reader.ts')).readTable(textOf(bytes, warn), warn);
  },
};
