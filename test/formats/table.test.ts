import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAsset } from '../../src/formats/assets.ts';
import { UserError } from '../../src/patch/user-error.ts';

const bytesOf = (text) => (typeof text === 'string' ? new TextEncoder().encode(text) : text);
async function read(text) {
  const { columns } = await readAsset(bytesOf(text), 'table', 'data.csv');
  return Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));
}

test.each(['pressure,speed,position\n', '\uFEFF"höhe (cm)";"tilt"\r\n;\r\n', 'pressure'])(
  'a table with only the header %j has no rows',
  (text) => expect(read(text)).rejects.toThrow('It has no rows'),
);

test('a last column with a name and no values is left out with a warning', async () => {
  const warnings = [];
  await readAsset(bytesOf('a,b,c\n1,2,\n3,4,\n'), 'table', 'data.csv', (warning) => warnings.push(warning));
  expect(warnings).toEqual([expect.stringContaining('"c" holds no numbers')]);
});

const PLAIN = 'tilt,höhe\n0.5,-2\n1250.25,3e2\n';

test.each([
  ['commas', PLAIN],
  ['a byte-order mark and CRLF', `\uFEFF${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${PLAIN}`, 'utf16le')],
  ['tabs', PLAIN.replaceAll(',', '\t')],
  ['semicolons and decimal commas', 'tilt;höhe\n0,5;-2\n1250,25;300\n'],
  ['thousands marks', 'tilt;höhe\n0,5;-2\n1.250,25;300\n'],
  ['quoted decimal commas', '"tilt","höhe"\n"0,5","−2"\n"1 250,25","300"\n'],
  ['quoted thousands', 'tilt,höhe\n0.5,-2\n"1,250.25",300\n'],
  ["Excel's code page", Buffer.from(PLAIN, 'latin1')],
  ['a title and empty rows', 'My gestures, take 2;\n;\ntilt;höhe\n\n0,5;-2\n;\n1250,25;300\n;\n'],
  ['a line of units', 'tilt,höhe\ndeg,cm\n0.5,-2\n1250.25,300'],
  ['a column of words', 'take,tilt,höhe\nfirst,0.5,-2\nsecond,1250.25,300'],
  ['a separator hint and empty columns', 'sep=,\ntilt, höhe,,\n50%, -2,,\n1250.25, 300,,\n'],
])('reads a table with %s', async (_, text) => {
  expect(await read(text)).toEqual({ tilt: [0.5, 1250.25], höhe: [-2, 300] });
});

test('names columns that have no header, and takes empty cells as missing', async () => {
  expect(await read('1.5,,3\n4,5,NA')).toEqual({
    column1: [1.5, 4],
    column2: [Number.NaN, 5],
    column3: [3, Number.NaN],
  });
});

test('reads one column of decimal commas', async () => {
  expect(await read('tilt\n0,5\n2\n1,25')).toEqual({ tilt: [0.5, 2, 1.25] });
});

test.each([
  ['a;b\n1,234;2\n', /"1,234" on line 2 could have decimals or thousands/],
  ['a;b\n1.5;2,5\n', /Line 2 has "1.5" and line 2 has "2,5"/],
  ['1,5\n2,25\n', /could be one number with a decimal comma, or two/],
  ['a,b\n1,5,2,5\n', /Line 2 has 4 cells, but line 1 names 2 columns/],
  ['a,b\n1,2\n3,oops\n', /Line 3 has "oops" under "b"/],
  ['a,b\n1,2\n#DIV/0!,4\n', /Line 3 has "#DIV\/0!" under "a"/],
  ['just some words\n', /not a table/],
])('refuses %j, and says why', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('reads a quoted number at the start of the first row', async () => {
  expect(await read('a,b\n"1,250.25",3\n')).toEqual({ a: [1250.25], b: [3] });
});

test.each(
  [
    ['bytes', '1,2\n'.repeat(8.1e6), '32 MB'],
    ['cells', `${'1,'.repeat(5000)}1\n${'1\n'.repeat(5000)}`, '4 million cells'],
  ].map(([what, text, limit]) => ({ what, text, limit })),
)('refuses too many $what by name', async ({ text, limit }) => {
  await expect(read(text)).rejects.toThrow(limit);
});

test('a damaged table gives a table or a clear error', async () => {
  const edits = fc.array(fc.tuple(fc.nat(PLAIN.length), fc.constantFrom(...',;."\n\t-e9 x', '')), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const text = changes.reduce(
        (all, [at, letter]) => all.slice(0, at) + letter + all.slice(at + 1),
        PLAIN,
      );
      const outcome = await read(text).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(UserError);
      else expect(new Set(Object.values(outcome).map((values) => values.length)).size).toBe(1);
    }),
    { seed: 1, numRuns: 500 },
  );
});
