import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Predictor } from '../../src/dsp/cwm/predictor.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { silentNoise } from '../../src/dsp/frames/noise.ts';
import { noPartials } from '../../src/dsp/frames/partials.ts';
import { unpackFrame } from '../../src/dsp/timbre/performance.ts';
import { Voice } from '../../src/dsp/timbre/voice.ts';
import { kindOfFile, readAsset, writeAsset } from '../../src/formats/assets.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { assets as specimens } from '../nodes/specimens/timbre.ts';
import { db } from '../support/signals.ts';

const KINDS = ['model', 'mapping', 'dataset', 'performance'];
const sample = (name) => readFileSync(join(import.meta.dirname, 'samples', name));

function harmonicsOf(model) {
  const partials = noPartials();
  new Voice(model).play(
    { ...silentFeatures(), pitch: 220, loudness: -17.45, brightness: 646 },
    0,
    partials,
    silentNoise(),
  );
  return partials.amplitudes.slice(0, partials.count);
}

describe.each(KINDS)('a %s file', (kind) => {
  const asset = specimens[kind]();
  const { bytes } = writeAsset(asset);

  test('is known by its content, and loses nothing', async () => {
    expect(kindOfFile(bytes)).toBe(kind);
    expect(await readAsset(bytes, kind, 'file')).toEqual(asset);
  });

  test('that is damaged gives a usable result or a clear error', async () => {
    const change = fc.tuple(
      fc.nat(bytes.length - 1),
      fc.oneof(fc.nat(255), fc.integer({ min: 44, max: 57 })),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(change, { maxLength: 3 }),
        fc.option(fc.nat(bytes.length)),
        async (changes, cut) => {
          const damaged = bytes.slice();
          for (const [at, value] of changes) damaged[at] = value;
          const outcome = await readAsset(damaged.subarray(0, cut ?? undefined), kind, 'file').catch(
            (error) => error,
          );
          if (outcome instanceof Error) expect(outcome).toBeInstanceOf(UserError);
          else if (kind === 'model') expect(harmonicsOf(outcome).every(Number.isFinite)).toBe(true);
          else expect(outcome.kind).toBe(kind);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });
});

// These files are frozen: every later version must read them, through migrations if need be.
describe('files of version 1', () => {
  const text = String(sample('version-1.model.json'));

  test.each([
    ['as saved', Buffer.from(text)],
    ['with a byte-order mark and CRLF', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('a model of a sawtooth plays a sawtooth, %s', async (_, bytes) => {
    const amplitudes = harmonicsOf(await readAsset(bytes, 'model', 'file'));
    expect(amplitudes).toHaveLength(8);
    for (const [k, amplitude] of amplitudes.entries())
      expect(db(amplitudes[0] / amplitude)).toBeCloseTo(db(k + 1), 0);
  });

  test('a mapping of y = 2x + 1 still maps', async () => {
    const { cwm } = await readAsset(sample('version-1.mapping.json'), 'mapping', 'file');
    expect(new Predictor(cwm).predictFrom([2.5])[0]).toBeCloseTo(6, 2);
  });

  test('a dataset keeps its names, its values and its gaps', async () => {
    expect(await readAsset(sample('version-1.dataset'), 'dataset', 'file')).toEqual({
      kind: 'dataset',
      inputs: [{ name: 'x', values: Float32Array.of(1, 2.5) }],
      outputs: [{ name: 'y', values: Float32Array.of(-3, Number.NaN) }],
    });
  });

  test('a performance keeps its features', async () => {
    const features = silentFeatures();
    unpackFrame(await readAsset(sample('version-1.performance'), 'performance', 'file'), 0, features);
    expect(features).toMatchObject({ pitch: 440, loudness: -20, noisiness: 1, onset: true });
    expect(features.brightness / 1500).toBeCloseTo(1, 1);
  });

  test.each([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('a model saved again with %s is the same', async (_, save) => {
    const bytes = sample('version-1.model.json');
    expect(await readAsset(save(String(bytes)), 'model', 'file')).toEqual(
      await readAsset(bytes, 'model', 'file'),
    );
  });

  test('a model from a newer version says so', async () => {
    const newer = Buffer.from(text.replace(/"timbrel":\s*1/, '"timbrel":99'));
    await expect(readAsset(newer, 'model', 'file')).rejects.toThrow(/from a newer Timbrel/);
  });
});
