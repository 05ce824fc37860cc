// Events leave a node on the right sample, and a frame that an event cuts short costs no time.
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { scoreOf } from '../../src/dsp/notes/score.ts';
import { BLOCK } from '../../src/engine/authoring.ts';
import { assetsFor, timesIn, traceNode } from './timing-rig.ts';

const note = (time, action, key, value, channel = 1) => ({ time, action, key, value, channel });

describe.each([44100, 48000])('at %i Hz', (sampleRate) => {
  const length = sampleRate / 2;
  const play = (name, options) => traceNode(library.get(name), { sampleRate, length, ...options });
  const samplesOf = (times) => times.map((time) => Math.round(time * sampleRate));

  test('a metronome ticks on the nearest samples', () => {
    const { tick } = play('metronome', { params: { tempo: 133, division: 4, swing: 0.2 } });
    expect(timesIn(tick.trace)).toEqual(samplesOf([0, 1.2, 2, 3.2, 4].map((beat) => (beat * 15) / 133)));
  });

  test('a sequencer starts and ends its notes on the nearest samples', () => {
    const params = { tempo: 133, division: 3, length: 0.5, steps: [1, 0, 2] };
    const { notes, trigger } = play('sequencer', {
      params,
      read: ({ action }) => (action === 'off' ? -1 : 1),
    });
    const starts = samplesOf([0, 2, 3].map((step) => (step * 20) / 133));
    const [held] = samplesOf([10 / 133]);
    expect(timesIn(trigger.trace)).toEqual(starts);
    expect(timesIn(notes.trace).slice(0, 5)).toEqual(
      starts.flatMap((time) => [time, time + held]).slice(0, 5),
    );
  });

  test('midi-file plays notes and gestures on the nearest samples, at any speed', () => {
    const score = scoreOf(
      [{ start: 0.01234, duration: 0.2, key: 60, velocity: 1, channel: 1 }],
      [note(0.1001, 'bend', -1, 1), note(0.1004, 'pressure', -1, 1)],
    );
    const { notes } = play('midi-file', { assets: { score }, params: { speed: 0.7, loop: false } });
    expect(timesIn(notes.trace)).toEqual(
      samplesOf([0.01234, 0.1001, 0.1004, 0.21234].map((time) => time / 0.7)),
    );
  });

  test('a threshold fires on the first sample for which the number holds', () => {
    const { trigger } = play('threshold', { feeds: { in: (time) => Number(time >= 9 * BLOCK) } });
    expect(timesIn(trigger.trace)).toEqual([9 * BLOCK]);
  });

  test('from-features fires with the frame that has the onset', () => {
    const features = [0, 301, 602].map((time) => ({ time, span: 301, onset: time === 301 }));
    expect(timesIn(play('from-features', { feeds: { features } }).onset.trace)).toEqual([301]);
  });

  test("a player's onset is at its sound's first sample", () => {
    const samples = Float32Array.from({ length: 9000 }, (_, i) => (i < 4321 ? 0 : 0.5 * Math.cos(i - 4321)));
    const assets = { sound: monoSound(samples, sampleRate) };
    const { out, onset } = play('player~', {
      assets,
      feeds: { start: [{ time: 77 }] },
      params: { loop: false },
    });
    expect(timesIn(onset.trace)).toEqual([timesIn(out.trace)[0]]);
  });

  test('a recorder keeps just what lies between two presses', () => {
    const reports = [];
    const feeds = { in: (time) => time, press: [{ time: 77 }, { time: 5001 }] };
    play('recorder~', { feeds, onReport: (report) => reports.push(report) });
    const [samples] = reports.find(({ type }) => type === 'keep').asset.channels;
    expect([samples.length, samples[2000]]).toEqual([5001 - 77, 2077]);
  });

  test("a section's first step towards a new pressure, or silence, is the same anywhere in a frame", async () => {
    const assets = await assetsFor(library.get('section~'));
    const levelAt = (time, event) => {
      const notes = [note(0, 'on', 60, 0.3), { ...event, time }];
      const options = { assets, feeds: { notes }, length: time + 1, read: ({ level }) => level };
      return play('section~', options).leader.trace[time];
    };
    for (const event of [note(0, 'pressure', -1, 1), note(0, 'off', 60, 0)]) {
      const steps = [4400, 4550, 4700].map(
        (time) => levelAt(time, event) / levelAt(time, { ...event, channel: 2 }),
      );
      for (const step of steps) expect(Math.log(step) / Math.log(steps[0])).toBeCloseTo(1, 1);
    }
  });

  const bends = Array.from({ length: 200 }, (_, i) => note(100 + 97 * i, 'bend', -1, 0));

  test("a stream of bends does not hurry a performer's envelope or vibrato", () => {
    const at = (time, events, field) => {
      const notes = [
        note(0, 'on', 60, 1),
        ...events.filter((event) => event.time < time),
        note(time, 'bend', -1, 0),
      ];
      const params = { vibratoDelay: 100, vibrato: 50 };
      return play('performer', { feeds: { notes }, params, read: (frame) => frame[field] }).features.trace[
        time
      ];
    };
    for (const time of [1000, 4000, 15000]) {
      // Straight glides along a curved attack fall a little short. A whole step for each bend would be far more.
      expect(Math.abs(at(time, bends, 'loudness') - at(time, [], 'loudness'))).toBeLessThan(0.6);
      expect(at(time, bends, 'pitch')).toBeCloseTo(at(time, [], 'pitch'), 6);
    }
  });

  test('frames that are cut short do not make a note seem longer', () => {
    const frames = bends.map(({ time }) => ({ time, span: 256, pitch: 440, loudness: -20 }));
    const heard = play('phrasing', { feeds: { in: frames } }).length.trace.at(-1);
    expect(heard).toBeCloseTo((199 * 97 + 256) / sampleRate, 6);
  });

  test('frames that are cut short do not hurry the pull onto a scale', () => {
    const pitchAt = (time) => 440 * 2 ** (time > bends[0].time ? 0.4 / 12 : 0);
    const frames = bends.map(({ time }) => ({ time, span: 256, pitch: pitchAt(time), loudness: -20 }));
    const options = { params: { scale: 'chromatic', pull: 0.5 }, read: ({ pitch }) => pitch };
    const heard = play('transpose', { feeds: { in: frames }, ...options }).out.trace[bends.at(-1).time];
    expect(12 * Math.log2(heard / 440)).toBeCloseTo(0.4 * Math.exp((-199 * 97) / sampleRate / 0.5), 4);
  });
});
