import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readBundle, readParcel, writeBundle } from '../../src/patch/bundle.ts';
import { describeChanges } from '../../src/patch/changes.ts';
import { removeNodes, setParam } from '../../src/patch/edits.ts';
import { encodeText } from '../../src/patch/encoding.ts';
import { LONGEST_LINK, readLink, writeLink } from '../../src/patch/link.ts';
import { contentIdOf, libraryReference, libraryReferencesIn } from '../../src/patch/references.ts';
import { decodePatch, parsePatch, printPatch } from '../../src/patch/text.ts';
import { patchJsonSchema } from '../../src/tooling/patch-schema.ts';
import { patchOf } from '../support/patches.ts';
import { whiteNoise } from '../support/signals.ts';
import { SAMPLE } from './sample.ts';

const frozen = (name) => new Uint8Array(readFileSync(new URL(`samples/${name}`, import.meta.url)));
const TEXT = printPatch(SAMPLE.patch);
const noiseBytes = (count, seed) => Uint8Array.from(whiteNoise(count, 127, seed), (x) => x + 128);

describe('the first format of each file still opens', () => {
  test('patch', () => expect(decodePatch(frozen('patch-1.timbrel.json'))).toEqual(SAMPLE.patch));
  test('patch of version 2, which is written only where version 1 would not do', () => {
    const text = Buffer.from(frozen('patch-2.timbrel.json')).toString();
    expect(parsePatch(text)).toEqual({ ...SAMPLE.patch, align: false });
    expect(JSON.parse(printPatch(parsePatch(text))).timbrel).toBe(2);
    expect(JSON.parse(printPatch(SAMPLE.patch)).timbrel).toBe(1);
  });
  test('bundle', () => expect(readBundle(frozen('bundle-1.timbrel.zip'))).toEqual(SAMPLE));
  test('link', () => expect(readLink(Buffer.from(frozen('link-1.txt')).toString())).toEqual(SAMPLE));
});

describe('a patch file', () => {
  test('is the same text whatever order its keys were made in', () => {
    const reversed = (value) => {
      if (Array.isArray(value)) return value.map(reversed);
      if (typeof value !== 'object') return value;
      return Object.fromEntries(
        Object.entries(value)
          .reverse()
          .map(([key, field]) => [key, reversed(field)]),
      );
    };
    expect(printPatch(reversed(SAMPLE.patch))).toBe(TEXT);
  });

  test('changes in one line when one parameter does', () => {
    const lines = printPatch(setParam(SAMPLE.patch, 'bell.pause', 3)).split('\n');
    expect(lines.filter((line, i) => line !== TEXT.split('\n')[i])).toHaveLength(1);
  });

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
  ])('opens the same with %s', (_, bytes) => expect(readParcel(bytes).patch).toEqual(SAMPLE.patch));

  test.each([
    ['a newer format', '{"timbrel": 3, "boxes": []}', /newer Timbrel \(format 3/],
    ['a slip in the JSON', '{\n"timbrel": 1,\n"nodes": [] "cables": []}', /not valid JSON.* line 3/],
    ['a node with no type', '{"timbrel": 1, "nodes": [{"id": "a"}]}', /nodes.0.type: it is missing/],
    ['endless nesting', `${'['.repeat(1e5)}${']'.repeat(1e5)}`, /limit is 200 levels/],
    ['too much text', ' '.repeat(17e6), /limit for a patch file is 16 MB/],
    [
      'too many nodes',
      JSON.stringify({ timbrel: 1, nodes: Array(20_001).fill({ id: 'a', type: 'b' }) }),
      /limit is 20000/,
    ],
  ])('with %s is refused by name', (_, text, message) => expect(() => parsePatch(text)).toThrow(message));

  test('has its JSON Schema in the docs (`npm run schema` renews it)', () => {
    expect(JSON.parse(readFileSync('docs/patch.schema.json', 'utf8'))).toEqual(patchJsonSchema());
  });

  test('is told from another version in words', () => {
    const other = setParam(removeNodes(SAMPLE.patch, ['gain']), 'bell.pause', 1);
    expect(describeChanges(SAMPLE.patch, other)).toBe('Without gain; other settings of Bell; other cables');
    expect(describeChanges(SAMPLE.patch, parsePatch(TEXT))).toBe('The same as now');
  });
});

describe("a reference to a user's file", () => {
  test.each(['../../up.wav', 'C:\\takes\\a, b?.wav', '..', 'x'.repeat(999)])(
    'is a safe path for %.20s',
    (name) => {
      const reference = libraryReference(name, Uint8Array.of(1));
      expect(contentIdOf(reference)).toBe('4bf5122f344554c5');
      expect(reference.split('/')[2]).toMatch(/^[^.\\/,?][^\\/,?]{0,119}$/);
    },
  );

  test('is found in lists, presets, subpatches and unknown nodes', () => {
    const [a, b, c] = ['a', 'b', 'c'].map((letter) => `library/${letter.repeat(16)}/take.wav`);
    const inner = patchOf({ odd: ['from-the-future', { takes: [a, 'violin', b] }] });
    const patch = {
      nodes: [{ id: 'box', type: 'subpatch', patch: inner }],
      presets: [{ name: 'p', values: { input: c } }],
    };
    expect(libraryReferencesIn(patch)).toEqual([a, b, c]);
  });
});

describe('a bundle', () => {
  const bundle = writeBundle(SAMPLE);
  const rezipped = (change) => zipSync(change(unzipSync(bundle)));

  test('opens after a Mac has unzipped it and zipped its folder', () => {
    const inFolder = (files) =>
      Object.entries(files).map(([path, bytes]) => [`Piece/${path.normalize('NFD')}`, bytes]);
    const again = rezipped((files) => ({
      ...Object.fromEntries(inFolder(files)),
      '__MACOSX/Piece/._bundle.json': Uint8Array.of(0),
    }));
    expect(readBundle(again)).toEqual(SAMPLE);
  });

  test('says what is wrong with it', () => {
    const newer = rezipped((files) => ({ ...files, 'bundle.json': encodeText('{"timbrel": 2}') }));
    expect(() => readBundle(newer)).toThrow(/bundle is from a newer Timbrel/);
    expect(() => readBundle(zipSync({ 'notes.txt': Uint8Array.of(1) }))).toThrow(/no bundle.json/);
    expect(() => readBundle(bundle.subarray(0, -30))).toThrow(/cut short/);
  });

  test('is refused by the size that it states, and cannot unpack to more than it states', () => {
    const stating = (size) => {
      const zip = Buffer.from(rezipped((files) => ({ zeros: new Uint8Array(1e6), ...files })));
      zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
      return zip;
    };
    expect(() => readBundle(stating(3e9))).toThrow('at 3 GB. The limit for an unpacked bundle is 1 GB');
    expect(() => readBundle(stating(10))).toThrow(/"zeros" fails its checksum/);
  });
});

describe('a link', () => {
  const linkOf = (content) => gzipSync(content).toString('base64url');

  test('is plain gzip in base64url', () => {
    expect(gunzipSync(Buffer.from(writeLink(SAMPLE).code, 'base64url')).toString()).toContain(TEXT);
  });

  test('holds the files that fit, and names the others', () => {
    const files = new Map([
      ['large', noiseBytes(60_000, 1)],
      ['small', noiseBytes(40_000, 2)],
    ]);
    const { code, leftOut } = writeLink({
      patch: patchOf({ a: ['any', { files: [...files.keys()] }] }),
      files,
    });
    expect(code.length).toBeLessThanOrEqual(LONGEST_LINK);
    expect(leftOut).toEqual(['large']);
    expect(readLink(code).files).toEqual(new Map([['small', files.get('small')]]));
  });

  test('is not made for a patch that is too large by itself', () => {
    const about = Buffer.from(noiseBytes(90_000, 1)).toString('hex');
    expect(writeLink({ patch: { ...SAMPLE.patch, about }, files: new Map() })).toBeUndefined();
  });

  test('survives folded lines and a full stop', () => {
    expect(readLink(`${writeLink(SAMPLE).code.replace(/.{72}/g, '$&\r\n ')}).`)).toEqual(SAMPLE);
  });

  test('says what is wrong with it', () => {
    expect(() => readLink(writeLink(SAMPLE).code.slice(0, -20))).toThrow(/cut short/);
    expect(() => readLink(linkOf('{"timbrel":2}\n'))).toThrow(/link is from a newer Timbrel/);
    expect(() => readLink(linkOf(Buffer.alloc(40e6)))).toThrow(/limit for an unpacked link is 16 MB/);
  });
});
