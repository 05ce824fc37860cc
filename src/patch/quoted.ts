export const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/** If a value is a number, true or false that quotes have turned into text, this says so. */
export function describeQuoted(value: unknown): string | undefined {
  if (typeof value !== 'string' || !(JSON_NUMBER.test(value) || value === 'true' || value === 'false'))
    return undefined;
  return `the quotes around ${value.slice(0, 40)} make it text. Remove them`;
}
