import { describe, expect, test } from 'vitest';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { errorDb, sine } from '../support/signals.ts';
import { readSoundFile, soundSample } from '../support/sound-files.ts';

const bytesOf = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1'))));
const short = (value) => [value & 255, value >> 8];
const long = (value) => [...short(value & 0xffff), ...short(value >>> 16)];

describe('tags', () => {
  // A picture holds bytes that look like the start of a frame.
  const item = bytesOf(long(400), long(2), 'Cover Art (Front)\0', '\xff\xf8\xff\xfb'.repeat(100));
  const apeEnd = (flags) =>
    bytesOf('APETAGEX', long(2000), long(item.length + 32), long(1), long(flags), Array(8).fill(0));
  const ape = bytesOf(apeEnd(0xa0000000), item, apeEnd(0x80000000));
  const id3v1 = 'TAG'.padEnd(128);
  const id3v2 = (mark, flags) => `${mark}\x04\0${flags}\0\0\0\x20`;
  const TAILS = {
    APE: ape,
    'APE with no header': bytesOf(item, apeEnd(0)),
    'APE and ID3v1': bytesOf(ape, id3v1),
    'Lyrics3 and ID3v1': bytesOf('LYRICSBEGININD0000210000021LYRICS200', id3v1),
    'extended ID3v1': bytesOf('TAG+'.padEnd(227), id3v1),
    'ID3v2 with a footer': bytesOf(id3v2('ID3', '\x10'), Array(32).fill(1), id3v2('3DI', '\x10')),
    'ID3v2 with none': bytesOf(id3v2('ID3', '\0'), Array(32).fill(1)),
  };

  describe.each(['s16.flac', 'tone.mp3', 'vorbis.ogg', 's16le.wav', 's24be.aiff'])('around %s', (name) => {
    test.each(Object.keys(TAILS))('%s at the end changes nothing', async (tail) => {
      const bytes = soundSample(name);
      expect(await readSoundFile(bytesOf(bytes, TAILS[tail]))).toEqual(await readSoundFile(bytes));
    });

    test('padding that a tag at the start leaves out of its size changes nothing', async () => {
      const bytes = soundSample(name);
      const tagged = bytesOf(id3v2('ID3', '\0'), Array(100).fill(0), bytes);
      expect(await readSoundFile(tagged)).toEqual(await readSoundFile(bytes));
    });
  });

  test('FLAC with an APE tag keeps its last frame', async () => {
    const { channels, warnings } = await readSoundFile(soundSample('ape-tail.flac'));
    expect([channels[0].length, warnings]).toEqual([44100, '']);
  });

  test('samples that spell a tag are still samples', async () => {
    const bytes = soundSample('u8.wav');
    bytes.set(bytesOf('TAG'), bytes.length - 128);
    const { channels, warnings } = await readSoundFile(bytes);
    expect([channels[0].length, warnings]).toEqual([320, '']);
  });
});

test.each([
  ['as one number', [0, 0, 0, 1]],
  ['as two, as sox does', [0, 1, 0, 0]],
])('extensible RIFX is read with its format turned %s', async (_, start) => {
  const bytes = soundSample('rifx-extensible.wav');
  bytes.set(start, 44);
  const { channels, sampleRate, warnings } = await readSoundFile(bytes);
  expect([sampleRate, channels[0].length, warnings]).toEqual([8000, 800, '']);
  expect(errorDb(channels[0], sine(440, 0.1, 8000))).toBeLessThan(-80);
});

test('a float WAV has the long format chunk and the fact chunk that all but PCM must have', () => {
  const channels = [Float32Array.of(0.5), Float32Array.of(-1)];
  expect(bytesOf(writeWav({ kind: 'sound', sampleRate: 48000, channels }, 32))).toEqual(
    bytesOf(
      ...['RIFF', long(58), 'WAVE'],
      ...['fmt ', long(18), short(3), short(2), long(48000), long(384000), short(8), short(32), short(0)],
      ...['fact', long(4), long(1)],
      ...['data', long(8), long(0x3f000000), long(0xbf800000)],
    ),
  );
});
