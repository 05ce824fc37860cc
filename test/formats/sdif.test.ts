import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAsset, writeAsset } from '../../src/formats/assets.ts';
import { readSdif } from '../../src/formats/sdif/reader.ts';
import { sdifPieces } from '../../src/formats/sdif/writer.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { folderWith } from '../support/command.ts';
import { soundSample } from '../support/sound-files.ts';

// Files are put together here from the specification, with none of the writer's code.
const number = (method, size) => (value) => {
  const bytes = Buffer.alloc(size);
  bytes[method](value);
  return bytes;
};
const [int, float, double] = [
  number('writeInt32BE', 4),
  number('writeFloatBE', 4),
  number('writeDoubleBE', 8),
];
const join = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
const pad = (bytes) => join(bytes, Buffer.alloc(-bytes.length & 7));
const matrix = (type, rows, code = 4) =>
  pad(
    join(
      type,
      int(code),
      int(rows.length),
      int(rows[0]?.length ?? 4),
      rows.flat().map(code === 8 ? double : float),
    ),
  );
const textMatrix = (type, text) => pad(join(type, int(0x301), int(text.length), int(1), text));
function frame(type, time, matrices, { stream = 0, size } = {}) {
  const body = join(double(time), int(stream), int(matrices.length), matrices);
  return join(type, int(size ?? body.length), body);
}
const file = (...frames) => join('SDIF', int(8), int(3), int(1), frames.flat());
const tracksAt = (time, rows, code = 4, options = {}) =>
  frame('1TRC', time, [matrix('1TRC', rows, code)], options);

function read(bytes) {
  const warnings = [];
  return { ...readSdif(bytes, (warning) => warnings.push(warning)), warnings };
}
const lists = (rows) => rows.map((row) => [...row]);

const BIRTHS_AND_DEATHS = [
  [[1, 100, 0.5, 0]],
  [
    [2, 300, 0.25, 0],
    [1, 110, 0.5, 0],
  ],
  [[2, 310, 0.125, 0]],
  [],
];
const sample = (code = 4) =>
  file(
    frame('1NVT', -Number.MAX_VALUE, [textMatrix('1NVT', 'creator\tsome program\n')], { stream: -3 }),
    BIRTHS_AND_DEATHS.flatMap((rows, i) => [
      tracksAt(0.01 * i, rows, code),
      frame('XYZW', 0.01 * i, [matrix('XYZW', [[1, 2, 3]])], { stream: 5 }),
    ]),
  );

describe('reading', () => {
  test.each([4, 8, 1])('follows births and deaths past unknown frames, with data type %i', (code) => {
    const { hop, amplitudes, frequencies, warnings } = read(sample(code));
    expect(hop).toBeCloseTo(0.01, 12);
    expect(lists(amplitudes)).toEqual([
      [0.5, 0.5, 0, 0],
      [0, 0.25, 0.125, 0],
    ]);
    expect(lists(frequencies)).toEqual([
      [100, 110, 110, 110],
      [300, 300, 310, 310],
    ]);
    expect(warnings).toEqual([]);
  });

  test('takes the frame sizes that Loris understates, and its breakpoints with their own times', () => {
    const breakpoints = (time, rows) =>
      frame('RBEP', time, [matrix('RBEP', rows, 8)], { size: 32 + 24 * rows.length });
    const { hop, amplitudes, warnings } = read(
      file(
        breakpoints(0, [[0, 200, 0, 0, 0, 0]]),
        breakpoints(0.03, [[1, 500, 0.1, 0, 0, 0.001]]),
        breakpoints(0.09, [[0, 200, 1, 0, 0, 0.01]]),
      ),
    );
    expect(amplitudes[0][Math.round(0.05 / hop)]).toBeCloseTo(0.5, 5);
    expect(Math.max(...amplitudes[1])).toBeCloseTo(0.1, 5);
    expect(warnings).toEqual([]);
  });

  test('packs thousands of short partials into few tracks, with a rest between two lives', () => {
    const frames = Array.from({ length: 2000 }, (_, i) => tracksAt(0.01 * i, [[i, 100 + i, 1, 0]]));
    const { amplitudes, frequencies } = read(file(frames));
    expect(amplitudes.length).toBeLessThan(8);
    for (let i = 1; i < 1999; i++) {
      const sounding = frequencies.filter((_, k) => amplitudes[k][i] > 0);
      expect(sounding.map((track) => [...track.slice(i - 1, i + 2)])).toEqual([Array(3).fill(100 + i)]);
    }
  });

  test('keeps streams apart, defaults a missing amplitude, and takes the most confident pitch', () => {
    const { amplitudes, frequencies, pitches } = read(
      file(
        [0, 0.01].flatMap((time) => [
          tracksAt(time, [[1, 100]]),
          tracksAt(time, [[1, 150, 0.5]], 4, { stream: 1 }),
          frame(
            '1FQ0',
            time,
            [
              matrix('1FQ0', [
                [100, 0.2],
                [50, 0.7],
              ]),
            ],
            { stream: 2 },
          ),
        ]),
      ),
    );
    expect(lists([...amplitudes, ...frequencies, pitches])).toEqual([
      [1, 1],
      [0.5, 0.5],
      [100, 100],
      [150, 150],
      [50, 50],
    ]);
  });

  test('says what is wrong', async () => {
    const load = (bytes) => readAsset(bytes, 'tracks', 'x.sdif');
    await expect(load(file())).rejects.toThrow(/x.sdif.*no partials.*1TRC/);
    await expect(load(file().subarray(0, 9))).rejects.toThrow(/header/);
    await expect(load(file(tracksAt(1e9, [[1, 100, 1]])))).rejects.toThrow(/too large/);
    expect(read(sample().subarray(0, -70)).warnings).toEqual([expect.stringMatching(/cut short/)]);
    expect(
      read(
        file(
          tracksAt(0, [
            [1, 100, 1],
            [2, Number.NaN, 1],
          ]),
        ),
      ).warnings,
    ).toEqual([expect.stringMatching(/left out/)]);
  });

  test('gives finite tracks or a plain refusal, however a file is damaged', () => {
    const change = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 128, 255)));
    const damaged = fc.tuple(fc.constantFrom(4, 8), fc.array(change, { maxLength: 6 }), fc.nat(300));
    const survives = ([code, changes, cut]) => {
      const bytes = sample(code);
      for (const [place, value] of changes) bytes[place % bytes.length] = value;
      try {
        const { hop, pitches, amplitudes, frequencies } = read(
          bytes.subarray(0, bytes.length - (cut > 150 ? 0 : cut)),
        );
        const isSound = (row) => row.length === pitches.length && row.every((x) => x >= 0 && x <= 1e6);
        return hop > 0 && pitches.length > 0 && [pitches, ...amplitudes, ...frequencies].every(isSound);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        return true;
      }
    };
    fc.assert(fc.property(damaged, survives), { seed: 1, numRuns: 2000 });
  });
});

describe('a chord sequence', () => {
  const marks = (type, ...indices) =>
    matrix(
      type,
      indices.map((index) => [index]),
    );
  const chord = (...rows) => [marks('1BEG', ...rows.map(([index]) => index)), matrix('1TRC', rows)];
  const soundingAt = ({ hop, frequencies, amplitudes }, time) =>
    amplitudes
      .map((row, k) => [frequencies[k][Math.round(time / hop)], row[Math.round(time / hop)]])
      .filter(([, amplitude]) => amplitude > 0);

  test('holds each partial from its 1BEG to its 1END, and may use an index again', () => {
    const tracks = read(
      file(
        frame('1MRK', 0.1, chord([1, 440, 0.25, 0], [2, 660, 0.125, 0])),
        frame('1MRK', 1, [marks('1END', 1), ...chord([1, 550, 0.5, 0])]),
        frame('1MRK', 1.5, [marks('1END', 2)]),
        frame('1MRK', 2, [marks('1END', 1)]),
      ),
    );
    const heard = [0.09, 0.11, 0.99, 1.01, 1.51, 1.99].map((time) => soundingAt(tracks, time).join(' '));
    expect(heard).toEqual([
      '',
      '440,0.25 660,0.125',
      '440,0.25 660,0.125',
      '550,0.5 660,0.125',
      '550,0.5',
      '550,0.5',
    ]);
    expect(tracks.warnings).toEqual([]);
  });
});

describe('writing', () => {
  test('keeps a rest silent for a reader that joins rows by index, as Loris does', () => {
    const { run, at } = folderWith({ 'notes.flac': soundSample('two-notes.flac') });
    run('analyze', 'notes.flac', '-o', 'notes.sdif');
    const bytes = readFileSync(at('notes.sdif'));
    const tracks = new Map();
    for (let start = 16; start < bytes.length; start += 8 + bytes.readInt32BE(start + 4)) {
      if (bytes.toString('latin1', start, start + 4) !== '1TRC') continue;
      for (let row = 0; row < bytes.readInt32BE(start + 32); row++) {
        const [index, amplitude] = [0, 8].map((column) => bytes.readFloatBE(start + 40 + 16 * row + column));
        tracks.set(index, [...(tracks.get(index) ?? []), { time: bytes.readDoubleBE(start + 8), amplitude }]);
      }
    }
    // A line between two rows sounds unless both are silent.
    const soundsWithin = (from, to) =>
      [...tracks.values()].some((rows) =>
        rows
          .slice(1)
          .some((row, i) => row.time > from && rows[i].time < to && row.amplitude + rows[i].amplitude > 0),
      );
    expect([soundsWithin(0.2, 0.3), soundsWithin(0.55, 2.47), soundsWithin(2.7, 2.8)]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('gives the bytes of the specification, with phases that follow the frequency', () => {
    const partials = (amplitude) => ({
      pitch: 25,
      count: 2,
      frequencies: [25, 50],
      amplitudes: [amplitude, 0],
    });
    const pitchAt = (time, row) => frame('1FQ0', time, [matrix('1FQ0', [row])], { stream: 1 });
    const moments = [
      { time: 0, partials: partials(0.5) },
      { time: 0.01, partials: partials(0), pitch: 0 },
    ];
    expect(join(...sdifPieces(moments))).toEqual(
      file(
        tracksAt(0, [[1, 25, 0.5, 0]]),
        pitchAt(0, [25, 1]),
        tracksAt(0.01, [[1, 25, 0, Math.PI / 2]]),
        pitchAt(0.01, [0, 0]),
      ),
    );
  });

  test('loses nothing that reading gives', () => {
    const { warnings: _, ...tracks } = read(sample());
    const again = read(writeAsset(tracks).bytes);
    expect(again).toEqual({ ...tracks, hop: expect.closeTo(tracks.hop, 12), warnings: [] });
  });
});
