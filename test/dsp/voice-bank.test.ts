import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { PAPER_RATE, silentLpc } from '../../src/dsp/frames/lpc.ts';
import { VoiceBank } from '../../src/dsp/lpc/voice-bank.ts';
import { errorDb, peak } from '../support/signals.ts';

const VOICES = 8;

/** Plays spans of these lengths. `levelOf` gives a span's level, or nothing for no frame. */
function play(lengths, levelOf) {
  const bank = new VoiceBank(VOICES, PAPER_RATE, 2, new Random(1));
  const frame = { ...silentLpc(), poles: 2 };
  frame.reflections.set([-0.8, 0.7]);
  return lengths.flatMap((length, span) => {
    const level = levelOf(span);
    for (let voice = 0; voice < VOICES && level !== undefined; voice++)
      bank.glideTo(voice, { ...frame, level, pitch: 200 + 37 * voice });
    const heard = [];
    for (bank.startSpan(); heard.length < length; ) {
      bank.render();
      heard.push(...bank.left.subarray(heard.length, Math.min(length, bank.rendered)));
    }
    if (length < bank.span) bank.cut(length);
    return heard;
  });
}

test('a span may be cut on any sample, and the next goes on from there with no seam', () => {
  const cut = play([128, 1, 15, 16, 17, 79, 127, 1, 64, 65, 128], () => 0.1);
  const whole = play([128, 128, 128, 128], () => 0.1);
  expect(errorDb(cut, whole)).toBeLessThan(-120);
});

test('a voice that is cut on its way to silence still gets there, and is then dropped', () => {
  const heard = play([128, 128, 8, 128, 128], (span) => [0.1, 0.1, 0][span]);
  expect(peak(heard.slice(264, 328))).toBeGreaterThan(peak(heard.slice(128, 256)) / 4);
  expect(peak(heard.slice(391))).toBeLessThan(1e-9);
});
