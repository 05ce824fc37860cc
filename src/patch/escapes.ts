// What mail, chat programs and link trackers do to an address on its way.

/** Each program on the way may escape it once more. */
const MOST_LAYERS = 4;

function decoded(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return '';
  }
}

/** Part of an address without its percent and HTML escapes, or invisible characters such as zero-width spaces. */
export function unescaped(part: string): string {
  let text = part;
  for (let layer = 0; layer < MOST_LAYERS; layer++)
    text = text.replace(/(%[\da-f]{2})+/gi, decoded).replace(/&(amp|#0*38|#x0*26);/gi, '&');
  return text.replace(/\p{Cf}/gu, '');
}
