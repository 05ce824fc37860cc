// OSC 1.0 asks a receiver to bear with older senders, which leave out the type tags. The types must then be guessed.
import { viewOf } from '../../patch/inflate.ts';

const WORD = 4;
/** As a float, a smaller integer would be a denormal or not a number, which nobody sends. */
const LARGEST_INTEGER = 2 ** 23;
/** Many round floats are also short texts: 0.5 is "?", and 12 is "A@". Within this range, a word is a float. */
const USUAL_FLOATS = { min: 1e-6, max: 1e5 };

/** The size of the printable text that starts here, with its padding; 0 if there is none. */
function textSizeAt(bytes: Uint8Array, at: number): number {
  let end = at;
  while (bytes[end] >= 0x20 && bytes[end] < 0x7f) end++;
  const padded = end + WORD - (end % WORD);
  return end > at && padded <= bytes.length && !bytes.subarray(end, padded).some(Boolean) ? padded - at : 0;
}

/** The arguments, as integers, floats and texts. */
export function guessArguments(bytes: Uint8Array, most: number): (number | string)[] {
  const view = viewOf(bytes);
  const values: (number | string)[] = [];
  for (let at = 0; at < bytes.length && values.length < most; ) {
    const [integer, float] = [view.getInt32(at), view.getFloat32(at)];
    const isUsual = Math.abs(float) >= USUAL_FLOATS.min && Math.abs(float) <= USUAL_FLOATS.max;
    const size = isUsual ? 0 : textSizeAt(bytes, at);
    if (size > 0) values.push(String.fromCharCode(...bytes.subarray(at, bytes.indexOf(0, at))));
    else values.push(Math.abs(integer) < LARGEST_INTEGER ? integer : float);
    at += size || WORD;
  }
  return values;
}
