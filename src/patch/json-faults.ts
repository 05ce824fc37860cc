// Where and why a text is not JSON. `JSON.parse` says it differently in each browser, and often gives no place.
import { type JSONVisitor, type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { lineAt } from './json-lines.ts';
import { JSON_NUMBER } from './quoted.ts';

type Code = ReturnType<typeof printParseErrorCode>;

/** By what the text goes on with at the fault. The first that fits is taken. */
const BY_TEXT: readonly (readonly [RegExp, (found: string) => string])[] = [
  [/^(\/[/*]|#)/, () => 'JSON has no comments. Remove this one.'],
  [/^(<{7}|={7}|>{7})/, () => 'A merge has left a conflict here. Keep one side, and remove the marks.'],
  [/^```/, () => 'Remove the ``` marks around the text.'],
  [/^['`]/, () => 'Text needs double quotes ("), not single ones.'],
  [/^[“”„‘’«»]/, (found) => `${found} is a curly quote. Use straight double quotes (").`],
  [/^(True|False|TRUE|FALSE|Null|NULL)\b/, (found) => `Write ${found} as ${found.toLowerCase()}.`],
  [
    /^(-?(Infinity|inf)|NaN|nan|None|undefined)\b/,
    (found) => `JSON has no ${found}. Give a value, or leave the field out.`,
  ],
  [/^[−–—]/, (found) => `${found} is not the minus sign of JSON. Use -.`],
  [/^[\p{C}\p{Z}]/u, (found) => `There is an invisible character, U+${codeOf(found)}. Remove it.`],
];

const codeOf = (letter: string): string =>
  (letter.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');

/** Faults inside a quoted text. */
const IN_QUOTES: Partial<Record<Code, string>> = {
  UnexpectedEndOfString: 'A closing quote (") is missing. Inside quotes, write a new line as \\n.',
  InvalidEscapeCharacter: 'Inside quotes, a backslash must be doubled (\\\\). In a path, use / instead.',
  InvalidCharacter: 'There is a tab or another control character inside quotes. Write a tab as \\t.',
};
IN_QUOTES.InvalidUnicode = IN_QUOTES.InvalidEscapeCharacter;

const WORD_LETTERS = '[^\\s,:{}[\\]"]';
/** As much of the text on either side of a fault as is looked at. */
const NEAR = 200;

interface Fault {
  readonly code: Code;
  readonly offset: number;
  /** The brackets that are open there. */
  readonly open: readonly { readonly closer: string; readonly offset: number }[];
}

/** Throwing is the only way to end a visit. */
class Stop extends Error {}

function firstFault(text: string): Fault | undefined {
  const open: Fault['open'][number][] = [];
  let fault: Fault | undefined;
  // The parser tells of a list's end before it has seen whether the bracket is there.
  const close = (offset: number): void => void (text[offset] === open.at(-1)?.closer && open.pop());
  const visitor: JSONVisitor = {
    onObjectBegin: (offset) => void open.push({ closer: '}', offset }),
    onArrayBegin: (offset) => void open.push({ closer: ']', offset }),
    onObjectEnd: close,
    onArrayEnd: close,
    onError(code: ParseErrorCode, offset) {
      fault = { code: printParseErrorCode(code), offset, open };
      throw new Stop();
    },
  };
  try {
    visit(text, visitor, { disallowComments: true });
  } catch (error) {
    // Endless nesting overflows the stack, and then there is no place to give.
    if (!(error instanceof Stop || error instanceof RangeError || (error as Error).name === 'InternalError'))
      throw error;
  }
  return fault;
}

/** The cause, and its place: some faults show only at the token after them. */
function explain(text: string, { code, offset, open }: Fault): [offset: number, cause: string] {
  const [before, rest] = [text.slice(0, offset).trimEnd(), text.slice(offset, offset + NEAR)];
  const [previous, last, bracket] = [before.length - 1, before.at(-1), open.at(-1)];
  const opened = bracket && `the ${text[bracket.offset]} of line ${lineAt(text, bracket.offset)}`;
  if (IN_QUOTES[code]) return [offset, IN_QUOTES[code]];
  if (rest === '')
    return [
      previous,
      `The text ends before ${opened} is closed. It is cut short, or a ${bracket?.closer} is missing.`,
    ];
  for (const [pattern, describe] of BY_TEXT) {
    const found = pattern.exec(rest);
    if (found) return [offset, describe(found[0])];
  }
  if (!bracket)
    return [
      offset,
      before
        ? `There is more text after the last ${last}. Remove it, or look for a ${last} too many.`
        : 'It must start with {.',
    ];
  if (/^[}\]]/.test(rest)) {
    if (last === ',')
      return [previous, `There is a comma before ${rest[0]}, with nothing after it. Remove the comma.`];
    if (last !== ':' && rest[0] !== bracket.closer)
      return [offset, `Here is a ${rest[0]}, but ${opened} needs its ${bracket.closer} first.`];
  }
  if (last === ':' && /^[,}\]]/.test(rest)) return [previous, 'A value is missing after the colon.'];
  if (rest[0] === ',' && code !== 'ColonExpected') return [offset, 'There is a comma too many.'];
  if (code === 'ColonExpected' || rest[0] === '=')
    return [previous, 'A colon (:) is missing after the name.'];
  if (rest[0] === ':' && bracket.closer === ']')
    return [offset, `Here is a named field, but ${opened} needs its ] first.`];
  if (rest[0] === ';') return [offset, 'Use a comma here, not a semicolon.'];
  const head = new RegExp(`${WORD_LETTERS}*$`).exec(text.slice(Math.max(0, offset - NEAR), offset))?.[0];
  const tail = new RegExp(`^${WORD_LETTERS}*`).exec(rest)?.[0];
  return explainWord(before, rest, tail ? head + tail : '', { code, offset, open }, opened);
}

function explainWord(
  before: string,
  rest: string,
  word: string,
  { code, offset }: Fault,
  opened = '',
): [offset: number, cause: string] {
  const shown = word.slice(0, 40);
  const isName = new RegExp(`^${WORD_LETTERS}+\\s*:`).test(rest) && /[{,]$/.test(before);
  if (isName) return [offset, `The name ${shown} needs double quotes around it.`];
  if (/^[+.\d-]/.test(word) && !JSON_NUMBER.test(word))
    return [offset, `${shown} is not a JSON number. Write it as in 220, 0.5 or -1e-3, with no unit.`];
  if (code === 'PropertyNameExpected' && /\d,$/.test(before.slice(-2)) && /^\d/.test(rest))
    return [offset, 'A number has a comma in it. Use a point for decimals, and no mark for thousands.'];
  if (code === 'CommaExpected') return [before.length - 1, 'A comma is missing after this item.'];
  if (code === 'PropertyNameExpected')
    return [offset, `A name in quotes must come here, or the } for ${opened}.`];
  if (word && before.endsWith('"'))
    return [
      offset,
      `${shown} is outside the quotes. A quote is missing before it, or one inside a text is not written as \\".`,
    ];
  return [offset, word ? `${shown} needs double quotes if it is text.` : `${rest[0]} does not belong here.`];
}

/** The line and the cause of the first fault, as sentences. */
export function describeJsonFault(text: string): string | undefined {
  const fault = firstFault(text);
  if (!fault) return undefined;
  const [offset, cause] = explain(text, fault);
  const column = offset - Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1));
  // A program may have written the whole file as one line.
  return `line ${lineAt(text, offset)}${column > NEAR ? `, at character ${column}` : ''}. ${cause}`;
}
