// The latency that a node declares is the one that it has. A delay is measured by the centre of a swell's energy.
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { lerp } from '../../src/dsp/core/units.ts';
import { PAPER_RATE, silentLpc } from '../../src/dsp/frames/lpc.ts';
import { BLOCK } from '../../src/engine/authoring.ts';
import { patchOf, render } from '../support/patches.ts';
import { harmonicTone } from '../support/signals.ts';
import { assetsFor, timesIn, traceNode } from './timing-rig.ts';

const SECONDS = 0.4;
const FULL_RATE = 44100;
const HOP = 2 * BLOCK;

const swell = (time) => (time > 0.06 && time < 0.26 ? Math.sin((Math.PI * (time - 0.06)) / 0.2) ** 2 : 0);

const centreOf = (samples) =>
  samples.reduce((sum, x, i) => sum + i * x * x, 0) / samples.reduce((sum, x) => sum + x * x, 0);

/** Every node with a signal in and a signal out, but those whose effect is to be late. */
const EFFECTS = [...library.values()].filter(
  ({ name, create, inlets, outlets }) =>
    create &&
    !['delay~', 'smooth~'].includes(name) &&
    [inlets, outlets].every((ports) => Object.values(ports).some(({ family }) => family === 'signal')),
);

describe.each([44100, 48000])('at %i Hz', (sampleRate) => {
  const length = SECONDS * sampleRate;
  const steady = harmonicTone(330, [0.2, 0.1, 0.07, 0.05], SECONDS, sampleRate);
  const swelling = steady.map((x, i) => x * swell(i / sampleRate));
  const feedOf = (samples) => (time) => samples[time] ?? 0;
  const milliseconds = (samples) => (1000 * Math.abs(samples)) / sampleRate;
  const play = (name, options) => traceNode(library.get(name), { sampleRate, length, ...options });

  /** A flat filter. Each frame holds the level for the end of its span, and so is not late. */
  const framesOf = (rate, levelAt) =>
    Array.from({ length: length / HOP }, (_, i) => {
      const { reflections, ...frame } = {
        ...silentLpc(),
        time: i * HOP,
        span: HOP,
        rate,
        poles: 2,
        pitch: 330,
      };
      return { ...frame, level: 0.1 * levelAt(((i + 1) * HOP) / sampleRate) };
    });

  /** It must be whole, and the same from the node's making to the end. */
  function declared({ latency: [first, last] }) {
    expect(Number.isInteger(first) && first >= 0).toBe(true);
    expect(last).toBe(first);
    return first;
  }

  function expectOnTime(outlet, centre, within) {
    const late = centreOf(outlet.trace) - centre;
    expect(milliseconds(late - declared(outlet))).toBeLessThan(within);
  }

  test.each(EFFECTS)('$name is as late as it says', ({ name, inlets, outlets }) => {
    const inlet = Object.keys(inlets).find((key) => inlets[key].family === 'signal');
    const outlet = Object.keys(outlets).find((key) => outlets[key].family === 'signal');
    const feeds = { [inlet]: feedOf(swelling) };
    if (inlets.frames) feeds.frames = framesOf(PAPER_RATE, () => 1);
    if (inlets.notes) feeds.notes = [{ time: 0, action: 'on', key: 60, value: 1, channel: 1 }];
    const params = { 'reverb~': { mix: 0 }, 'envelope~': { sustain: 1 } }[name];
    expectOnTime(play(name, { feeds, params })[outlet], centreOf(swelling), 0.5);
  });

  test.each([
    ['1024', 0.2],
    ['4096', -0.3],
  ])('laguerre-warp of size %s at b = %f is one window late, and its b is not', (size, b) => {
    const { out, current } = play('laguerre-warp', { feeds: { in: feedOf(swelling) }, params: { size, b } });
    expectOnTime(out, centreOf(swelling), 0.1);
    expect(current.trace[0]).toBeCloseTo(b, 9);
    expect(declared(current)).toBe(0);
  });

  test.each([PAPER_RATE, FULL_RATE])('warp-lpc is as late from both inlets, with frames at %i Hz', (rate) => {
    const bySignal = { in: feedOf(swelling), frames: framesOf(rate, () => 1) };
    expectOnTime(play('warp-lpc', { feeds: bySignal }).out, centreOf(swelling), 0.1);
    const byFrames = { in: feedOf(steady), frames: framesOf(rate, swell) };
    expectOnTime(play('warp-lpc', { feeds: byFrames }).out, centreOf(swelling), 0.5);
  });

  test('excitation~ is not late', () => {
    const frames = framesOf(PAPER_RATE, (time) => Number(swell(time) > 0));
    const sounding = frames.filter(({ level }) => level > 0);
    const centre = (sounding[0].time + sounding.at(-1).time) / 2 + HOP;
    expectOnTime(play('excitation~', { feeds: { frames } }).out, centre, 1);
  });

  test.each([0, 30, 75.3])('osc-receive-features is as late as it says, with %f ms of buffer', (buffer) => {
    const address = library.get('osc-receive-features').params.address.default;
    const { features, alive } = play('osc-receive-features', {
      params: { buffer },
      before: (node, now) => node.receive([{ address, numbers: [440, -20, 1000 * swell(now / sampleRate)] }]),
      read: ({ brightness }) => brightness,
    });
    // A frame is reached at the end of its span.
    const reached = Float64Array.from(features.trace, (_, i) => features.trace[i - HOP] ?? 0);
    expectOnTime({ ...features, trace: reached }, centreOf(swelling), 0.1);
    expect(Math.abs(timesIn(alive.trace)[0] - declared(alive))).toBeLessThan(HOP);
  });

  /** The centre of a render, from which the declared latencies have been taken off. */
  async function centreHeard(nodes, cables) {
    const assets = { sound: monoSound(swelling, sampleRate) };
    const patch = patchOf({ ...nodes, out: 'output~' }, cables);
    return centreOf((await render(patch, { assets, sampleRate, duration: SECONDS })).left);
  }

  const SYNTHESIS = { buzz: 'excitation~', warp: 'warp-lpc' };
  const played = (frames) => [
    `${frames} buzz.frames`,
    `${frames} warp.frames`,
    'buzz.out warp.in',
    'warp.out out.left',
  ];
  const live = (params) => [
    { source: ['player~', { sound: 'sound', loop: false }], lpc: ['lpc-analyzer~', params], ...SYNTHESIS },
    ['source.out lpc.in', ...played('lpc.frames')],
  ];

  test.each([
    ['lpc-analyzer~', ...live({})],
    ['lpc-analyzer~ with long frames', ...live({ points: 500 })],
    ['lpc-analyzer~ in the full band', ...live({ fullBand: true })],
    [
      'lpc-player',
      { fit: ['lpc-analysis', { sound: 'sound' }], lpc: ['lpc-player', { loop: false }], ...SYNTHESIS },
      ['fit.analysis lpc.analysis', ...played('lpc.frames')],
    ],
    [
      'decompress',
      { pack: ['compress', { sound: 'sound' }], play: 'decompress', tone: 'harmonics', sum: 'sinusoids~' },
      [
        'pack.performance play.performance',
        'play.features tone.features',
        'tone.partials sum.partials',
        'sum.out out.left',
      ],
    ],
  ])('sound through %s is on time', async (_, nodes, cables) => {
    const late = (await centreHeard(nodes, cables)) - centreOf(swelling);
    expect(milliseconds(late)).toBeLessThan(1);
  });

  test('section~ sounds later than its leader by its declared latency, and the leader is not late', async () => {
    const notes = [
      { time: 1000, action: 'on', key: 76, value: 1, channel: 1 },
      { time: 7001, action: 'off', key: 76, value: 0, channel: 1 },
    ];
    const assets = await assetsFor(library.get('section~'));
    const options = { assets, feeds: { notes }, params: { players: 1, release: 0.1, darkening: 0 } };
    const { leader, d } = play('section~', { ...options, read: ({ level }) => level });
    const levels = new Float64Array(length);
    const times = timesIn(leader.trace);
    const span = times[1] - times[0];
    // A receiver glides from where it is to each frame, over the frame's span.
    for (const time of times)
      for (let i = 1; i <= span; i++) levels[time + i] = lerp(levels[time], leader.trace[time], i / span);
    expectOnTime(play('section~', { ...options, unwired: 'leader' }).left, centreOf(levels), 0.3);
    expect([times[0], declared(leader), declared(d)]).toEqual([1000, 0, 0]);
  });
});
