// What each node says about its partials, and does with each layout.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { examplesIn } from '../../src/dsp/timbre/examples.ts';
import { frameMapper, PARTIALS, partials, setPartialCount, triggers } from '../../src/engine/authoring.ts';
import { Stream } from '../../src/engine/nodes/stream.ts';
import { listener, running, script } from '../engine/rig.ts';
import { frameOf, harmonicsOf, linesOf, sending, shuffled } from '../support/frames.ts';
import { hostWith, libraryWith, patchOf, render } from '../support/patches.ts';
import { amplitudeAt, cents, db, errorDb, rms, roughness, spectrumOf } from '../support/signals.ts';
import { job, playing } from '../support/timbre.ts';
import { tracksFrom } from '../support/tracks.ts';
import { assets as pca } from './specimens/pca.ts';

const RATE = 48000;
const after = (samples, seconds) => samples.slice(seconds * RATE);

/** The frames that come out of an outlet. */
async function framesFrom(nodes, cables, outlet, { extra = [], ...options } = {}) {
  const [node, logs] = listener(partials(''));
  const patch = patchOf({ ...nodes, listener: 'listener', out: 'output~' }, [
    ...cables,
    `${outlet} listener.in`,
  ]);
  await render(patch, { nodes: libraryWith(node, ...extra), duration: 0.2, ...options });
  return logs.at(-1);
}

describe('a frame says its layout', () => {
  const assets = {
    note: tracksFrom(() => 0.1),
    bell: tracksFrom(() => 0.1, { ratio: (k) => k ** 1.4 }),
    unnamed: { ...tracksFrom(() => 0.1), pitches: new Float32Array(467) },
    space: pca.space(),
  };

  test.each([
    ['analyzer~', 'partials', 'harmonic', 440],
    ['analyzer~', 'bands', 'bands', 0],
    ['bark~', 'bands', 'bands', 0],
    ['cwm-predict', 'partials', 'harmonic', 440],
    ['harmonics', 'partials', 'harmonic', 220],
    ['series', 'partials', 'harmonic', 220],
    [['series', { first: 300 }], 'partials', 'free', 0],
    [['tracks-player', { tracks: 'note' }], 'partials', 'harmonic', 220],
    [['tracks-player', { tracks: 'bell' }], 'partials', 'free', 220],
    [['tracks-player', { tracks: 'unnamed' }], 'partials', 'free', 0],
    [['tracks-player', { tracks: 'note', voices: 2 }], 'partials', 'voices', 220],
    [['space-player', { space: 'space' }], 'partials', 'harmonic', 220],
  ])('%j from its outlet %s: %s, at %i Hz', async (node, outlet, layout, pitch) => {
    const cables =
      {
        'analyzer~': ['tone.out node.in'],
        'bark~': ['tone.out node.in'],
        'cwm-predict': ['tone.out ear.in', 'ear.features node.features'],
      }[node] ?? [];
    const frames = await framesFrom(
      { tone: ['osc~', { frequency: 440 }], ear: 'analyzer~', node },
      cables,
      `node.${outlet}`,
      { assets },
    );
    expect([...new Set(frames.map((frame) => frame.layout))]).toEqual([layout]);
    expect(frames.at(-1).pitch).toBeCloseTo(pitch, 0);
  });

  test('stacked voices have a pitch only while one sounds, and an idle voice leaves empty places', async () => {
    const extra = [
      script([
        [0, 'on', 57],
        [4800, 'on', 69],
        [9600, 'off', 57],
      ]),
    ];
    const node = ['tracks-player', { tracks: 'note', voices: 2, audition: false, release: 0.01 }];
    const frames = await framesFrom(
      { script: 'script', node },
      ['script.notes node.notes'],
      'node.partials',
      { assets, extra, duration: 0.3 },
    );
    const [one, both, other] = [2400, 7200, 12000].map((time) => frames.find((frame) => frame.time >= time));
    expect([one, both, other].map(({ pitch }) => Math.round(pitch))).toEqual([220, 0, 440]);
    expect([...other.frequencies.slice(0, 13)]).toEqual([...Array(12).fill(0), 440]);
  });

  test('a track that comes back as another partial has a new id, though the player steps over its silence', async () => {
    const tracks = tracksFrom(() => 0.1, { partials: 2, ratio: (k) => k ** 2 });
    tracks.amplitudes[1][103] = 0;
    tracks.frequencies[1].fill(3000, 103);
    const frames = await framesFrom(
      { node: ['tracks-player', { tracks: 'tracks', speed: 8 }] },
      [],
      'node.partials',
      { assets: { tracks }, duration: 0.06 },
    );
    expect(frames.every(({ amplitudes }) => amplitudes[1] > 0)).toBe(true);
    const idsAt = (frequency) =>
      new Set(
        frames
          .flatMap(linesOf)
          .filter(([f]) => f === frequency)
          .map(([, , id]) => id),
      );
    const ids = [220, 880, 3000].flatMap((frequency) => [...idsAt(frequency)]);
    expect([ids.length, new Set(ids).size]).toEqual([3, 3]);
  });

  test('a reused frame that is filled in as in release one is free, and known by index', () => {
    const frame = frameOf(
      [
        [100, 1, 7],
        [200, 1, 3],
      ],
      'voices',
    );
    for (const count of [2, 200]) {
      setPartialCount(frame, count);
      expect([frame.layout, ...frame.ids.slice(0, count)]).toEqual(['free', ...Array(count).keys()]);
    }
  });
});

test.each([3, 300])(
  'frameMapper carries all of a frame of %i partials, and leaves its source alone',
  (count) => {
    const [inlet, outlet] = [new Stream(PARTIALS), new Stream(PARTIALS)];
    const lines = Array.from({ length: count }, (_, k) => [100 + k, 0.5, 9000 - k]);
    for (const time of [5, 70]) PARTIALS.copy(frameOf(lines, 'voices', 123), inlet.push(time, 65));
    frameMapper(PARTIALS, inlet, outlet, (frame, { time }) => frame.amplitudes.fill(time))();
    expect(outlet.count).toBe(2);
    expect(outlet.at(1)).toMatchObject({ time: 70, span: 65, pitch: 123, layout: 'voices' });
    expect(linesOf(outlet.at(1))).toEqual(lines.map(([frequency, , id]) => [frequency, 70, id]));
    expect(linesOf(inlet.at(1))).toEqual(lines);
  },
);

describe('sinusoids~', () => {
  async function hear(at, { span = 256, duration = 0.5 } = {}) {
    const patch = patchOf({ frames: 'frames', sines: 'sinusoids~', out: 'output~' }, [
      'frames.out sines.partials',
      'sines.out out.in',
    ]);
    return (await render(patch, { nodes: libraryWith(sending('frames', at, span)), duration })).left;
  }

  test('fades a new partial in at its own frequency, where one with the old id glides', async () => {
    const between = async (id) => {
      const heard = await hear((time) => frameOf([time < 0.08 ? [500, 0.5, 1] : [4000, 0.5, id]]), {
        span: 4096,
      });
      const { amplitudes, binWidth } = spectrumOf(heard.slice(4096, 8192), RATE);
      return db(Math.max(...amplitudes.slice(1000 / binWidth, 3500 / binWidth)));
    };
    expect(await between(1)).toBeGreaterThan(-40);
    expect(await between(2)).toBeLessThan(-100);
  });

  test.each([2, 7, 40, 300])(
    'plays %i partials the same in whatever order each frame has them',
    async (count) => {
      const random = new Random(count);
      const lines = (time) =>
        Array.from({ length: count }, (_, k) => [
          (100 + 61 * k) * (1 + time / 9),
          0.5 / count,
          1024 * k - 5000,
        ]);
      const mixed = await hear((time) => frameOf(time > 0 ? shuffled(lines(time), random) : lines(time)));
      expect(mixed).toEqual(await hear((time) => frameOf(lines(time))));
    },
  );

  test.each([1, 2, 3, 4])(
    'holds a steady partial among others that come and go, and plays none between (seed %i)',
    async (seed) => {
      const random = new Random(seed);
      let [others, next] = [[], 1];
      const heard = await hear(() => {
        others = others.filter(() => random.next() > 0.2);
        while (random.next() < 0.8)
          others.push([
            random.next() < 0.5 ? random.between(200, 600) : random.between(12000, 14000),
            0.005,
            next++,
          ]);
        return frameOf(shuffled([[5000, 0.25, 0], ...others], random));
      });
      expect(amplitudeAt(after(heard, 0.1), 5000, RATE)).toBeCloseTo(0.25, 4);
      const { amplitudes, binWidth } = spectrumOf(heard, RATE);
      const rest = amplitudes.filter(
        (_, bin) => Math.abs(bin * binWidth - 6500) < 3500 && Math.abs(bin * binWidth - 5000) > 50,
      );
      expect(db(Math.max(...rest))).toBeLessThan(-95);
    },
  );

  test('plays partials that wrongly share an id, and nothing at 0 Hz', async () => {
    const heard = await hear((time) =>
      frameOf([...(time > 0.02 ? [[0, 0.5, 3]] : []), [500, 0.1, 8], [700, 0.2, 8]]),
    );
    expect(rms(after(heard, 0.1))).toBeCloseTo(Math.hypot(0.1, 0.2) * Math.SQRT1_2, 4);
    expect(amplitudeAt(after(heard, 0.1), 700, RATE)).toBeCloseTo(0.2, 4);
  });
});

describe('morph', () => {
  const nodesOf = (params) => ({ a: 'a', b: 'b', morph: ['morph', { even: false, ...params }] });
  const CABLES = ['a.out morph.a', 'b.out morph.b'];
  const blend = (a, b, params, duration = 0.2) =>
    framesFrom(nodesOf(params), CABLES, 'morph.partials', {
      extra: [sending('a', a), sending('b', b)],
      duration,
    });
  async function hear(a, b, params) {
    const patch = patchOf({ ...nodesOf(params), sines: 'sinusoids~', out: 'output~' }, [
      ...CABLES,
      'morph.partials sines.partials',
      'sines.out out.in',
    ]);
    return (await render(patch, { nodes: libraryWith(sending('a', a), sending('b', b)), duration: 1 })).left;
  }
  const loud = (frame) =>
    linesOf(frame)
      .filter(([, amplitude]) => amplitude > 0.02)
      .sort(([x], [y]) => x - y);

  test.each([0, 0.25, 0.5, 1])(
    'at alpha %f pairs free partials by nearness, and fades the rest',
    async (alpha) => {
      const a = frameOf([
        [9000, 0.1],
        [1000, 0.4],
        [0, 1],
        [300, 0.1],
      ]);
      const b = frameOf([
        [330, 0.4],
        [60, 0.1],
        [900, 0.1],
      ]);
      const out = (
        await blend(
          () => a,
          () => b,
          { alpha },
        )
      ).at(-1);
      const mixed = (x, y) => x ** alpha * y ** (1 - alpha);
      const floor = 0.4 * 3e-4;
      const wanted = [
        [60, 0, 0.1],
        [mixed(300, 330), 0.1, 0.4],
        [mixed(1000, 900), 0.4, 0.1],
        [9000, 0.1, 0],
      ];
      const lines = linesOf(out).sort(([x], [y]) => x - y);
      expect([out.layout, out.pitch, lines.length]).toEqual(['free', 0, 4]);
      for (const [k, [frequency, inA, inB]] of wanted.entries()) {
        expect(cents(lines[k][0], frequency)).toBeCloseTo(0, 2);
        expect(lines[k][1]).toBeCloseTo(mixed(inA + floor, inB + floor) - floor, 6);
      }
    },
  );

  test.each(['free', 'voices'])(
    'blends the harmonics of two pitches alike, though one calls them %s',
    async (layout) => {
      const [known, unknown] = await Promise.all(
        ['harmonic', layout].map(async (said) => {
          const frames = await blend(
            () => harmonicsOf(200, [0.4, 0.1, 0.2], said),
            () => harmonicsOf(310, [0.1, 0.3]),
            { alpha: 0.7 },
          );
          return frames.at(-1);
        }),
      );
      expect([known.layout, unknown.layout, unknown.pitch]).toEqual(['harmonic', 'free', known.pitch]);
      for (const name of ['frequencies', 'amplitudes'])
        expect(
          errorDb(unknown[name].slice(0, unknown.count), known[name].slice(0, known.count)),
        ).toBeLessThan(-120);
    },
  );

  test('pairs a harmonic with the Bark band that it lies in, not the one with its number', async () => {
    const bands = frameOf(
      [50, 150, 250, 350, 450].map((frequency) => [frequency, 0.1]),
      'bands',
    );
    const [[frequency], ...rest] = loud(
      (
        await blend(
          () => harmonicsOf(440, [0.1]),
          () => bands,
        )
      ).at(-1),
    );
    expect([cents(frequency, Math.sqrt(440 * 450)), rest.length]).toEqual([expect.closeTo(0, 2), 0]);
  });

  test('keeps one partner through a vibrato that takes it nearer to another', async () => {
    const a = (time) => frameOf([[1000 * 2 ** (Math.sin(35 * time) / 24), 0.2]]);
    const b = frameOf([
      [1000 / 1.12, 0.2],
      [1120, 0.2],
    ]);
    const lines = (await blend(a, () => b, {}, 1)).map(loud);
    expect(new Set(lines.flat().map(([, , id]) => id)).size).toBe(1);
    const detunes = lines.map(([[frequency]]) => cents(frequency, lines[0][0][0]));
    expect(Math.max(...detunes.map(Math.abs))).toBeLessThan(25.1);
  });

  // It passes both partials of the other side, and so changes partner.
  const sweep = (time) => frameOf([[400 * 4 ** time, 0.3]]);
  const still = () =>
    frameOf([
      [500, 0.3],
      [1300, 0.03],
    ]);

  test.each([0.3, 0.5, 0.8])('at alpha %f changes partner with no click', async (alpha) => {
    const frames = await blend(sweep, still, { alpha }, 1);
    const strongest = (frame) => linesOf(frame).sort(([, x], [, y]) => y - x)[0];
    expect(
      cents(strongest(frames[20])[0], (400 * 4 ** ((20 * 256) / RATE)) ** alpha * 500 ** (1 - alpha)),
    ).toBeCloseTo(0, 1);
    expect(
      cents(strongest(frames[180])[0], (400 * 4 ** ((180 * 256) / RATE)) ** alpha * 1300 ** (1 - alpha)),
    ).toBeCloseTo(0, 0);
    // Two differences take the tones away, and leave a step in the wave or in its slope.
    const heard = after(await hear(sweep, still, { alpha }), 0.02);
    const bends = heard.slice(2).map((x, i) => x - 2 * heard[i + 1] + heard[i]);
    expect(roughness(bends)).toBeLessThan(0.3 * ((2 * Math.PI * 1600) / RATE) ** 4);
  });

  test('at alpha 0 is b alone, unbroken, whatever a does', async () => {
    const heard = after(await hear(sweep, still, { alpha: 0 }), 0.02);
    expect(amplitudeAt(heard, 500, RATE)).toBeCloseTo(0.3, 5);
    expect(amplitudeAt(heard, 1300, RATE)).toBeCloseTo(0.03, 5);
  });

  test.each([1, 2, 3, 4, 5])(
    'gives the same blend in whatever order the partials come (seed %i)',
    async (seed) => {
      const random = new Random(seed);
      const [a, b] = [0, 1].map(() => {
        const lines = Array.from({ length: 20 * seed }, () => [
          50 * 200 ** random.next(),
          random.next(),
          random.between(-1, 1),
        ]);
        return (time) =>
          lines.map(([frequency, amplitude, drift], k) => [frequency * 2 ** (drift * time), amplitude, k]);
      });
      const [plain, mixed] = await Promise.all(
        [(lines) => lines, (lines) => shuffled(lines, random)].map((order) =>
          blend(...[a, b].map((at) => (time) => frameOf(order(at(time)))), { alpha: 0.4 }),
        ),
      );
      const contents = (frame) =>
        linesOf(frame)
          .map((line) => line.slice(0, 2))
          .sort(([x], [y]) => x - y);
      expect(mixed.map(contents)).toEqual(plain.map(contents));
    },
  );

  test('sounds the same while it is looked at', () => {
    const nodes = libraryWith(sending('a', sweep), sending('b', still));
    const patch = patchOf({ ...nodesOf(), sines: 'sinusoids~', out: 'output~' }, [
      ...CABLES,
      'morph.partials sines.partials',
      'sines.out out.in',
    ]);
    const [watched, alone] = [running(patch, nodes), running(patch, nodes)];
    for (let i = 0; i < 100; i++) {
      watched.play(4);
      watched.engine.view('morph', 'partials');
    }
    expect(watched.heard()).toEqual(alone.play(400));
  });
});

describe('capture', () => {
  const AMPLITUDES = [0.2, 0.05, 0.1];

  /** Frames come at the multiples of 256 samples. */
  function take(at, presses = [0, 24000]) {
    const button = {
      name: 'presses',
      outlets: { out: triggers('') },
      create: ({ outlets, clock }) => ({
        process() {
          for (const time of presses) if (time >= clock.now && time < clock.now + 128) outlets.out.push(time);
        },
      }),
    };
    const nodes = libraryWith(
      sending('frames', at),
      playing((time) => ({ pitch: 200, brightness: 1000 + RATE * time })),
      button,
    );
    const patch = patchOf({ frames: 'frames', playing: 'playing', presses: 'presses', capture: 'capture' }, [
      'frames.out capture.partials',
      'playing.out capture.features',
      'presses.out capture.press',
    ]);
    const kept = [];
    const rig = running(patch, nodes, { onReport: ({ asset }) => asset && kept.push(asset) });
    rig.play(150);
    const caption = rig.engine.view('capture', 'coverage')?.caption;
    rig.play(50);
    const { outlets, warnings } = job('capture', { take: kept[0] });
    return { examples: examplesIn(outlets.dataset), warnings, caption };
  }

  test.each([
    ['harmonics', harmonicsOf(200, AMPLITUDES)],
    ['transposed harmonics', harmonicsOf(300, AMPLITUDES)],
    [
      'one of several voices',
      frameOf(
        [[0, 0], [0, 0], ...linesOf(harmonicsOf(200, AMPLITUDES)).map((line) => line.slice(0, 2))],
        'voices',
        200,
      ),
    ],
    [
      'free partials',
      frameOf([
        [600, 0.1],
        [397, 0.05 * Math.SQRT1_2],
        [403, 0.05 * Math.SQRT1_2],
        [710, 0.001],
        [200, 0.2],
      ]),
    ],
  ])('learns the same from %s', (_, frame) => {
    const { examples, warnings } = take(() => frame);
    expect([warnings, examples.levels.length, examples.pitch.length]).toEqual([[], 3, 50]);
    for (const [k, amplitude] of AMPLITUDES.entries()) {
      expect(examples.levels[k][9]).toBeCloseTo(db(amplitude), 3);
      expect(examples.cents[k][9]).toBeCloseTo(0, 2);
    }
  });

  test.each([
    ['Bark bands', harmonicsOf(200, AMPLITUDES, 'bands')],
    [
      'a chord',
      frameOf(
        [
          [200, 0.1],
          [400, 0.1],
        ],
        'voices',
      ),
    ],
    [
      'a bell',
      frameOf([
        [200, 0.1],
        [470, 0.1],
        [910, 0.1],
      ]),
    ],
    ['harmonics of no pitch', harmonicsOf(0, [0, 0])],
    ['frames that have stopped', undefined],
  ])('leaves out %s, and says so', (_, frame) => {
    const { examples, warnings, caption } = take((time) =>
      time < 0.2 ? harmonicsOf(200, AMPLITUDES) : frame,
    );
    const left = 50 - examples.pitch.length;
    expect(left).toBeGreaterThanOrEqual(frame ? 30 : 27);
    expect(left).toBeLessThanOrEqual(30);
    expect(warnings).toEqual([expect.stringMatching(`^${left} of 50 frames held no harmonics`)]);
    expect(caption).toBe('Left out: not one note');
  });

  test('learns nothing from a take of only bands', () => {
    const { examples, warnings } = take(() => harmonicsOf(200, AMPLITUDES, 'bands'));
    expect([examples.pitch.length, warnings.length]).toEqual([0, 1]);
  });

  test.each([
    [[256, 768], [256]],
    [
      [257, 1025],
      [512, 1024],
    ],
  ])('with presses at %j takes the frames at %j', (presses, times) => {
    const { examples } = take(() => harmonicsOf(200, AMPLITUDES), presses);
    expect([...examples.brightness].map((marked) => Math.round(marked - 1000))).toEqual(times);
  });
});

test('cwm-predict names measured partials that are not harmonics, draws no empty place, and forgets them', async () => {
  const frames = sending(
    'frames',
    (time) =>
      time < 0.05 &&
      frameOf(
        [
          [0, 0.5],
          [450, 0.1],
        ],
        'bands',
      ),
  );
  const rig = running(patchOf({}), libraryWith(frames));
  const { asset } = await hostWith().load('violin', 'model');
  rig
    .load(
      patchOf({ frames: 'frames', model: 'cwm-predict' }, ['frames.out model.measured']),
      new Map([['model.model', [asset]]]),
    )
    .play(10);
  const { layers, caption } = rig.engine.view('model', 'harmonics');
  expect([caption, ...layers[1].x]).toEqual(['Measured: Bark bands · no pitch', 450]);
  rig.play(40);
  expect(rig.engine.view('model', 'harmonics').layers[1].x).toHaveLength(0);
});
