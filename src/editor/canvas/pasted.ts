// Reads the text on the clipboard, which is as likely to be anything else as a patch.
import type { Patch } from '../../patch/patch.ts';
import { parsePatch } from '../../patch/text.ts';
import { UserError } from '../../patch/user-error.ts';

const CURE = 'Copy some boxes first.';
const QUOTED_LETTERS = 40;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** What is wrong with text that does not even look like a patch. */
function describeOther(text: string): string {
  if (/^https?:\/\/\S+$/.test(text))
    return "This is a link, not boxes. Paste it into the browser's address bar to open it.";
  if (/begin_max\d*_patcher|"maxclass"|^#[NX] /.test(text))
    return 'Patches from Max and Pure Data cannot be pasted. Press N and type their objects: Timbrel knows many by name.';
  const start =
    text.slice(0, QUOTED_LETTERS).replace(/\s+/g, ' ') + (text.length > QUOTED_LETTERS ? '…' : '');
  return `This is not a Timbrel patch, but other text: "${start}". ${CURE}`;
}

/** A copy that missed an end is the usual fault, and a parser's account of it would not help. */
function parseWhole(text: string): Patch {
  const count = (brace: string): number => text.split(brace).length;
  if (text.startsWith('{') && text.endsWith('}') && (count('{') === count('}') || isJson(text)))
    return parsePatch(text);
  throw new UserError(
    'This patch text is cut short or has other text in it. Copy it again, from its first "{" to its last "}".',
  );
}

/** The boxes in the text. Where there are none, a `UserError` says what it is instead. */
export function readPasted(pasted: string): Patch {
  const text = pasted.trim();
  if (!text) throw new UserError(`There is nothing to paste. ${CURE}`);
  if (!text.includes('"timbrel"') || !text.includes('"nodes"')) throw new UserError(describeOther(text));
  const patch = parseWhole(text);
  if (patch.nodes.length === 0) throw new UserError('The patch on the clipboard has no boxes.');
  return patch;
}
