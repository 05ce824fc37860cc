import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { readBundle, writeBundle } from '../../src/patch/bundle.ts';
import { encodeText } from '../../src/patch/encoding.ts';
import { readLink, writeLink } from '../../src/patch/link.ts';
import { decodePatch, parsePatch, printPatch } from '../../src/patch/text.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { SAMPLE } from './sample.ts';

const RUNS = { seed: 3, numRuns: 400 };

/** The bytes with a few stretches overwritten, cut out or put in. */
const mutated = (bytes) =>
  fc
    .array(
      fc.tuple(
        fc.noBias(fc.nat(bytes.length)),
        fc.uint8Array({ maxLength: 4 }),
        fc.option(fc.nat(40), { freq: 2 }),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((changes) =>
      changes.reduce(
        (old, [at, put, cut]) =>
          new Uint8Array(Buffer.concat([old.subarray(0, at), put, old.subarray(at + (cut ?? put.length))])),
        bytes,
      ),
    );

/** A reader gives a result, which is then checked, or a message for the user. */
function holds(inputs, read, check) {
  const property = fc.property(inputs, (input) => {
    const results = [];
    try {
      results.push(read(input));
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
    }
    results.forEach(check);
  });
  fc.assert(property, RUNS);
}

function isUsable(patch) {
  compile(patch, library);
  const text = printPatch(patch);
  expect(printPatch(parsePatch(text))).toBe(text);
}

const isUnharmed = (parcel) => {
  expect(parcel.patch).toEqual(SAMPLE.patch);
  for (const [reference, bytes] of parcel.files) expect(bytes).toEqual(SAMPLE.files.get(reference));
};

test('a patch file with damaged bytes', () => {
  holds(mutated(encodeText(printPatch(SAMPLE.patch))), decodePatch, isUsable);
});

test('a patch file with any JSON in any place', () => {
  const file = { timbrel: 1, ...SAMPLE.patch };
  const awkward = fc.constantFrom(
    'constructor',
    '__proto__',
    'toString.length',
    'poly',
    'out',
    'out.in',
    1e308,
    -1,
  );
  const replaced = fc
    .tuple(fc.noBias(fc.nat(90)), fc.oneof(fc.jsonValue({ maxDepth: 2 }), awkward))
    .map(([place, value]) => {
      let count = 0;
      return JSON.stringify(file, (_, old) => (count++ === place ? value : old));
    });
  holds(replaced, parsePatch, isUsable);
});

test('a damaged bundle never gives wrong content', () => {
  holds(mutated(writeBundle(SAMPLE)), readBundle, isUnharmed);
});

test('a damaged link never gives wrong content', () => {
  const { code } = writeLink(SAMPLE);
  holds(
    mutated(Buffer.from(code, 'base64url')),
    (bytes) => readLink(Buffer.from(bytes).toString('base64url')),
    isUnharmed,
  );
  holds(mutated(encodeText(code)), (bytes) => readLink(Buffer.from(bytes).toString()), isUnharmed);
});

test('a well-packed link with damaged content', () => {
  const content = gunzipSync(Buffer.from(writeLink(SAMPLE).code, 'base64url'));
  holds(
    mutated(content),
    (bytes) => readLink(gzipSync(bytes).toString('base64url')),
    ({ patch }) => isUsable(patch),
  );
});
