// An event takes effect on its own sample, in every node of the library that takes events.
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { PAPER_RATE } from '../../src/dsp/frames/lpc.ts';
import { BLOCK } from '../../src/engine/authoring.ts';
import { errorDb } from '../support/signals.ts';
import { assetsFor, traceNode } from './timing-rig.ts';

const RATES = [44100, 48000];
/** The edges and the insides of a block, and of frames that are 64, 256 and about 400 samples apart. */
const OFFSETS = [0, 1, 127, 201, 320, 457];
const START = 8 * BLOCK;
/** How long a response is looked for. */
const WINDOW = 4 * BLOCK;

const EXEMPT = {
  cues: 'It has no outlet: the engine applies its presets.',
  'osc-send': 'It has no outlet, and its messages leave between blocks.',
};

/** These sound at a lower rate, so an event waits for the next sample of that. */
const INNER_RATES = { 'section~': PAPER_RATE };

/** Settings that stop what would move by itself. */
const AT_REST = { audition: false, vibrato: 0, scatter: 0 };

const note = (action, key, value, channel = 1) => ({ action, key, value, channel });
const ON = note('on', 60, 0.6);
/** An event like this one, for a channel on which nobody plays. */
const idleTwin = (event) => ({ ...event, action: event.action === 'on' ? 'off' : event.action, channel: 2 });
const HELD = [{ time: 300, ...ON }];

/** For each kind of inlet: the event to time, and what comes before it, given the time of the event. */
const CASES = {
  trigger: {
    first: [{}, () => []],
    again: [{}, () => [{ time: 300 }]],
    'second in a block': [{}, (time) => [{ time: time - 20 }]],
  },
  notes: {
    first: [ON, () => []],
    off: [note('off', 60, 0), () => HELD],
    bend: [note('bend', -1, 2), () => HELD],
    pressure: [note('pressure', -1, 1), () => HELD],
    again: [note('on', 60, 1), () => HELD],
    'second in a block': [note('on', 67, 1), (time) => [{ time: time - 20, ...ON }]],
  },
};

const PHRASES = {
  trigger: [0, 50, 700, 1501].map((time) => ({ time })),
  notes: [
    [0, ON],
    [50, note('on', 64, 0.9)],
    [50, note('on', 67, 0.9)],
    [700, note('bend', -1, 2)],
    [901, note('pressure', -1, 1)],
    [1300, note('on', 67, 0.5)],
    [1777, note('off', 67, 0)],
    [1777, note('off', 64, 0)],
    [1790, note('off', 60, 0)],
  ].map(([time, event]) => ({ time, ...event })),
};

const INLETS = [...library.values()].flatMap((node) =>
  Object.entries(node.inlets)
    .filter(([, port]) => !node.structure && port.family === 'event')
    .map(([inlet, { carries }]) => ({ name: node.name, node, inlet, carries })),
);

const greatestDivisor = (a, b) => (b ? greatestDivisor(b, a % b) : a);
const blockOf = (time) => time - (time % BLOCK);

test('only nodes with nothing to measure are exempt', () => {
  const closed = INLETS.filter(({ node }) => Object.keys(node.outlets).length === 0);
  expect(new Set(Object.keys(EXEMPT))).toEqual(new Set(closed.map(({ name }) => name)));
});

const TIMED = INLETS.filter(({ name }) => !EXEMPT[name]);

describe.each(TIMED)('$name $inlet', ({ name, node, inlet, carries }) => {
  const signalInlets = Object.keys(node.inlets).filter((key) => node.inlets[key].family === 'signal');
  const familyOf = (outlet) => node.outlets[outlet].family;
  const atRest = Object.fromEntries(Object.entries(AT_REST).filter(([param]) => node.params[param]));

  /** Signal inlets get a ramp that moves with `origin`. */
  async function play(sampleRate, events, length, params = {}, origin = 0) {
    const feeds = Object.fromEntries(signalInlets.map((key) => [key, (time) => 0.5 + (time - origin) / 1e4]));
    feeds[inlet] = events;
    return traceNode(node, { sampleRate, length, feeds, params, assets: await assetsFor(node) });
  }

  /** By outlet: how long after the event it first differs, for each offset. Numbers count from block to block. */
  async function lagsOf(sampleRate, [event, earlier]) {
    const lags = {};
    for (const offset of OFFSETS) {
      const time = START + offset;
      const after = (...events) => play(sampleRate, [...earlier(time), ...events], time + WINDOW);
      const heard = await after({ time, ...event });
      const without = await after();
      // Any note may start a new frame, which is not yet a response to this one.
      const idle = carries === 'notes' ? await after({ time, ...idleTwin(event) }) : without;
      for (const [outlet, { trace, latency }] of Object.entries(heard)) {
        const from = familyOf(outlet) === 'number' ? blockOf(time) : time;
        const lagFrom = (other) => {
          const first = trace.findIndex((value, i) => value !== other[outlet].trace[i]);
          return first < 0 || first >= time + WINDOW ? Infinity : first - from;
        };
        expect(lagFrom(without), `the first change of ${outlet} at ${offset}`).toBeGreaterThanOrEqual(0);
        lags[outlet] ??= { latency: latency[0], found: [] };
        lags[outlet].found.push(lagFrom(idle));
      }
    }
    return lags;
  }

  test.each(RATES)("responds on an event's sample, and not before, at %i Hz", async (rate) => {
    for (const [label, timed] of Object.entries(CASES[carries])) {
      let responds = false;
      for (const [outlet, { latency, found }] of Object.entries(await lagsOf(rate, timed))) {
        const [least, most] = [Math.min(...found), Math.max(...found)];
        const what = `${label}: ${outlet} responds after ${found.join(', ')}`;
        if (least === Infinity) continue;
        // A ramp may leave its first sample as it was. In a note that sounds, rounding hides a resampler's first taps.
        const inner = Math.ceil(rate / (INNER_RATES[name] ?? rate));
        const slack = familyOf(outlet) === 'signal' ? inner + (label === 'first' ? 0 : latency / 2) : 0;
        expect(most, what).toBeLessThanOrEqual(familyOf(outlet) === 'number' ? 0 : least + slack);
        responds ||= most <= latency + slack;
      }
      if (label === 'first') expect(responds, 'some outlet responds at once').toBe(true);
    }
  });

  test.each(RATES)('plays a phrase that comes later just as much later, at %i Hz', async (rate) => {
    const grain = rate / greatestDivisor(rate, INNER_RATES[name] ?? rate);
    const length = 3000;
    const takes = [];
    for (const offset of [0, 1, 77, 201]) {
      const origin = grain * Math.ceil((START + offset) / grain);
      const events = PHRASES[carries].map((event) => ({ ...event, time: origin + event.time }));
      const heard = await play(rate, events, origin + length, atRest, origin);
      const timed = Object.entries(heard).filter(([outlet]) => familyOf(outlet) !== 'number');
      takes.push(timed.map(([outlet, { trace }]) => [outlet, trace.subarray(origin, origin + length)]));
    }
    for (const take of takes.slice(1)) {
      take.forEach(([outlet, trace], k) => {
        const first = takes[0][k][1];
        // Where a block ends can move a resampler's outermost tap, or the end of a note that has died away.
        const wrong = trace.findIndex((x, i) => Math.abs(x - first[i]) > 5e-5);
        expect(wrong, `the first sample of ${outlet} that differs`).toBe(-1);
      });
    }
  });

  const signals = Object.keys(node.outlets).filter((outlet) => familyOf(outlet) === 'signal');
  if (carries !== 'notes' || signals.length === 0) return;

  test('neither clicks nor loses time at events that are meant for other notes', async () => {
    const played = [...HELD, { time: 4000, ...note('off', 60, 0) }];
    const others = Array.from({ length: 80 }, (_, i) => ({
      time: 350 + 97 * i,
      ...note('bend', -1, 1, 2),
    }));
    const plain = await play(48000, played, 8000, atRest);
    const all = [...played, ...others].sort((a, b) => a.time - b.time);
    const busy = await play(48000, all, 8000, atRest);
    for (const outlet of signals) {
      expect(errorDb(busy[outlet].trace, plain[outlet].trace)).toBeLessThan(-25);
    }
  });
});
