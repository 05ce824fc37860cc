import { afterEach, expect, test, vi } from 'vitest';
import { library } from '../../../nodes/index.ts';
import { RunReader } from '../../../src/dsp/resample/resample.ts';
import { NoiseSynth } from '../../../src/dsp/synthesis/noise-synth.ts';
import { OscillatorBank } from '../../../src/dsp/synthesis/oscillator-bank.ts';
import { Rescaler } from '../../../src/dsp/timbre/rescaler.ts';
import { Voice } from '../../../src/dsp/timbre/voice.ts';
import { AssetResolver } from '../../../src/engine/assets/asset-resolver.ts';
import { compile } from '../../../src/engine/compile/compile.ts';
import { Engine } from '../../../src/engine/runtime/engine.ts';
import { hostWith, patchOf, play } from '../../support/patches.ts';
import { db, rms } from '../../support/signals.ts';

const NODES = {
  ...{ player: 'player~', ear: 'analyzer~', rescale: 'rescale', predict: 'cwm-predict' },
  ...{ sines: 'sinusoids~', hiss: 'noise~', out: 'output~' },
};
const CABLES = [
  ...['player.out ear.in', 'ear.features rescale.in', 'rescale.out predict.features'],
  ...['predict.partials sines.partials', 'predict.noise hiss.noise', 'sines.out out.in', 'hiss.out out.in'],
];

/** Loads the chain, less the cables from one node. */
async function load(unwired, engine = new Engine(library, { sampleRate: 48000 })) {
  const cables = CABLES.filter((cable) => !cable.startsWith(`${unwired}.`));
  const { graph } = compile(patchOf(NODES, cables), library);
  const resolver = new AssetResolver(library, hostWith(), 1);
  await resolver.resolve(graph);
  engine.load(graph, resolver.assets());
  return engine;
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ['player', RunReader, 'read', ['waveform']],
  ['predict', Voice, 'sound', ['clusters', 'harmonics']],
  ['sines', OscillatorBank, 'render', ['partials']],
  ['hiss', NoiseSynth, 'render', ['spectrum']],
])(
  '%s rests while it is not wired, and shows what it would if it were',
  async (node, worker, work, displays) => {
    const [wired, unwired] = [await load(), await load(node)];
    const spy = vi.spyOn(worker.prototype, work);
    play(unwired, 200);
    expect(spy).not.toHaveBeenCalled();
    play(wired, 200);
    expect(spy).toHaveBeenCalled();
    for (const display of displays) expect(unwired.view(node, display)).toEqual(wired.view(node, display));
  },
);

test('rescale rests until it is wired or watched', async () => {
  const engine = await load('rescale');
  const spy = vi.spyOn(Rescaler.prototype, 'rescale');
  play(engine, 100);
  expect(spy).not.toHaveBeenCalled();
  engine.view('rescale', 'brightness');
  play(engine, 100);
  expect(engine.view('rescale', 'brightness').layers[1].y.at(-1)).toBeGreaterThan(200);
});

test.each(['predict', 'sines', 'hiss'])('%s plays at its level once it is wired again', async (node) => {
  const [steady, rewired] = [await load(), await load()];
  play(steady, 300);
  play(rewired, 100);
  play(await load(node, rewired), 100);
  play(await load(undefined, rewired), 100);
  expect(Math.abs(db(rms(play(rewired, 100)) / rms(play(steady, 100))))).toBeLessThan(0.5);
});
