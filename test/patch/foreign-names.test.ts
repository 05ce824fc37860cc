import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { patchHost } from '../../src/cli/host.ts';
import { readBundle } from '../../src/patch/bundle.ts';
import { encodeText } from '../../src/patch/encoding.ts';
import { folderWith } from '../support/command.ts';
import { patchOf } from '../support/patches.ts';
import { readSoundFile } from '../support/sound-files.ts';

describe('a bundle from another program', () => {
  test.each([
    ['cp437-name', 'flûte.wav'],
    ['zip64', 'flûte.wav'],
    ['case', 'takes/One.WAV'],
    ['backslash-in-patch', 'takes\\one.wav'],
  ])('%s gives the sound that it holds', async (name, reference) => {
    const { files } = readBundle(
      readFileSync(join(import.meta.dirname, `samples/foreign/${name}.timbrel.zip`)),
    );
    expect([...files.keys()]).toEqual([reference]);
    expect((await readSoundFile(files.get(reference))).warnings).toBe('');
  });

  const naming = (sound, files) =>
    Buffer.from(
      zipSync({
        'bundle.json': encodeText('{"timbrel":1,"patch":"p.json"}'),
        'p.json': encodeText(JSON.stringify({ timbrel: 1, ...patchOf({ p: ['player~', { sound }] }) })),
        ...files,
      }),
    );

  // The bytes are those of Python's codecs.
  test.each([
    ['850', 'søn', '739b6e'],
    ['852', 'łódź', '88a264ab'],
    ['866', 'звук', 'a7a2e3aa'],
    ['932', '音声', '89b990ba'],
    ['936', '声音', 'c9f9d2f4'],
  ])('may name a file in code page %s', (_, name, hex) => {
    const stored = Buffer.from(hex, 'hex').toString('latin1');
    const standIn = '#'.repeat(stored.length);
    const zip = naming(name, { [standIn]: Uint8Array.of(7) }).toString('latin1');
    const { files } = readBundle(Buffer.from(zip.replaceAll(standIn, stored), 'latin1'));
    expect([...files.get(name)]).toEqual([7]);
  });

  test('gives the exact name if it has it, and does not guess between two others', () => {
    const twins = { 'take.wav': Uint8Array.of(1), 'TAKE.wav': Uint8Array.of(2) };
    expect([...readBundle(naming('TAKE.wav', twins)).files.get('TAKE.wav')]).toEqual([2]);
    expect(() => readBundle(naming('Take.wav', twins))).toThrow('could be');
  });
});

describe('an unzipped bundle', () => {
  function reader() {
    const { at } = folderWith({ 'piece/takes/flûte.wav': 'mine', 'other/secret.wav': 'not mine' });
    symlinkSync(at('other/secret.wav'), at('piece/link.wav'));
    const host = patchHost({ folder: at('piece') });
    return async (reference) => Buffer.from(await host.fileOf(reference, 'sound')).toString();
  }

  test.each(['takes\\flûte.wav', '.\\Takes\\FLÛTE.WAV', 'takes/flûte.wav'.normalize('NFD')])(
    'finds %s on any disk',
    (reference) => expect(reader()(reference)).resolves.toBe('mine'),
  );

  test.each(['..\\other\\secret.wav', 'LINK.wav'])('still cannot reach %s', async (reference) => {
    await expect(reader()(reference)).rejects.toThrow("outside the patch's folder");
  });
});
