/** Whether the bytes spell this ASCII text at the offset. */
export const spells = (bytes: Uint8Array, text: string, offset = 0): boolean =>
  [...text].every((letter, i) => bytes[offset + i] === letter.charCodeAt(0));
