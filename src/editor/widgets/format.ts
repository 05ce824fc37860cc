const withMinus = (text: string): string => text.replace(/^-/, '−');

/** A number to read: a few significant digits, but never fewer than its whole part has. */
export function formatNumber(value: number, digits = 4): string {
  const whole = Math.abs(value) >= 10 ** digits;
  return withMinus(String(whole ? Math.round(value) : Number(value.toPrecision(digits))));
}

export const withUnit = (text: string, unit = ''): string => (unit ? `${text} ${unit}` : text);

/** As short as an axis needs: 2k for 2000. */
export const formatTick = (value: number): string =>
  Math.abs(value) >= 1000 && value % 100 === 0 ? `${formatNumber(value / 1000)}k` : formatNumber(value, 6);

/** "lowestPitch" as "Lowest pitch". */
export function titleOf(name: string): string {
  const words = name.replace(/[-_]/g, ' ').replace(/([a-z])([A-Z0-9])/g, '$1 $2');
  const lowered = words.replace(/ [A-Z](?=[a-z])/g, (start) => start.toLowerCase());
  return lowered.replace(/\b(ab|fft|lpc|pca|cwm|midi|lfo|fm|xy)\b|^./g, (start) => start.toUpperCase());
}

/** The rows of a text field in a side panel, for browsers that cannot size it to its text. */
export const rowsFor = (text: string): number => Math.min(12, 1 + Math.floor(text.length / 34));

/** Such as "2026-03-14 15.09.26", by the user's clock. It sorts, and suits a file's name. */
export const timeStamp = (): string => new Date().toLocaleString('sv').replaceAll(':', '.');

/** Such as "a, b and 3 more". */
export function listSome(names: readonly string[], most: number): string {
  const more = names.length > most ? [`${names.length - most} more`] : [];
  return new Intl.ListFormat('en-GB').format([...names.slice(0, most), ...more]);
}
