// Each node in its help patch, with the cables from its outlets pulled.
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { AssetResolver } from '../../src/engine/assets/asset-resolver.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { openPatch, shippedPatchNames } from '../../src/node/patch-files.ts';
import { nodeOf } from '../../src/patch/address.ts';
import { hostWith, patchOf, play } from '../support/patches.ts';
import { db, errorDb, rms } from '../support/signals.ts';

/** In blocks. */
const [UNHEARD, SETTLING, HEARD] = [200, 40, 200];

/** Gives a function that starts an engine, and the node's id. */
async function unwired(type) {
  const help = `help/${type.replace('~', '')}`;
  const patch = [`${help}-signal`, help]
    .filter((name) => shippedPatchNames().includes(name))
    .map((name) => openPatch(name).patch)
    .find(({ nodes }) => nodes.some((node) => node.type === type));
  const { id } = patch.nodes.find((node) => node.type === type);
  const cables = patch.cables.filter(({ from }) => nodeOf(from) !== id);
  const { graph } = compile({ ...patch, cables }, library);
  const resolver = new AssetResolver(library, hostWith(), 1);
  await resolver.resolve(graph);
  const start = () => {
    const engine = new Engine(library, { sampleRate: 48000 });
    engine.load(graph, resolver.assets());
    return engine;
  };
  return { start, id };
}

const numbersIn = (frame) =>
  frame.amplitudes?.subarray(0, frame.count) ?? frame.coefficients ?? frame.reflections;

/** All the numbers that leave by an outlet over some blocks. */
function record(engine, address, blocks) {
  const [outlet] = engine.circuit.outflowsAt(address);
  return Array.from({ length: blocks }).flatMap(() => {
    engine.process();
    if (outlet.samples) return [...outlet.samples];
    return (
      outlet.value ?? Array.from({ length: outlet.count }).flatMap((_, i) => [...numbersIn(outlet.at(i))])
    );
  });
}

/** What an outlet gives when it is first wanted late, and when it was wanted all along. */
async function lateAndAlways(type, outlet) {
  const { start, id } = await unwired(type);
  const address = `${id}.${outlet}`;
  const [late, always] = [start(), start()];
  always.probe(address);
  play(always, UNHEARD + SETTLING);
  expect(record(late, address, UNHEARD).filter(Boolean), 'what it made for nobody').toEqual([]);
  late.probe(address);
  play(late, SETTLING);
  return [late, always].map((engine) => record(engine, address, HEARD));
}

describe('an outlet is left alone until it is wanted', () => {
  test.each([
    ['ab~', 'out'],
    ['cwm-map', 'out1'],
    ['envelope~', 'out'],
    ['filter~', 'out'],
    ['gate~', 'out'],
    ['harmonics', 'partials'],
    ['lpc-player', 'frames'],
    ['mixer~', 'left'],
    ['mixer~', 'out'],
    ['morph', 'partials'],
    ['osc~', 'out'],
    ['pan~', 'right'],
    ['range~', 'out'],
    ['select~', 'out'],
    ['series', 'partials'],
    ['space-player', 'partials'],
    ['to-signal~', 'out'],
  ])('and then %s gives the same %s as if it had been all along', async (type, outlet) => {
    expect(errorDb(...(await lateAndAlways(type, outlet)))).toBeLessThan(-60);
  });

  test.each([
    ['excitation~', 'out'],
    ['laguerre-warp', 'out'],
    ['pulse~', 'out'],
    ['section~', 'left'],
    ['stiff-string~', 'out'],
    ['warp-lpc', 'out'],
  ])('and then %s gives as much %s as if it had been all along', async (type, outlet) => {
    const [late, always] = (await lateAndAlways(type, outlet)).map(rms);
    expect(Math.abs(db(late / always))).toBeLessThan(2);
  });
});

test("an lfo's number is the same whether its signal is wanted or not", async () => {
  const { start, id } = await unwired('lfo');
  const [alone, beside] = [start(), start()];
  beside.probe(`${id}.signal`);
  expect(errorDb(...[alone, beside].map((engine) => record(engine, `${id}.out`, 3000)))).toBeLessThan(-120);
});

test.each([
  ['cwm-map', 'out1'],
  ['filter~', 'out'],
  ['laguerre-warp', 'out'],
  ['morph', 'partials'],
  ['warp-lpc', 'out'],
])('%s shows the same whether its %s is wanted or not', async (type, outlet) => {
  const { start, id } = await unwired(type);
  const displays = Object.keys(library.get(type).displays);
  const [unwanted, wanted] = [undefined, `${id}.${outlet}`].map((address) => {
    const engine = start();
    const look = () => displays.map((display) => structuredClone(engine.view(id, display)));
    engine.probe(address);
    play(engine, UNHEARD);
    look();
    play(engine, SETTLING);
    return look();
  });
  expect(unwanted).toEqual(wanted);
});

test('a delay that is wanted late echoes what came before', () => {
  const patch = patchOf(
    { click: ['pulse~', { frequency: 20 }], echo: ['delay~', { time: 310, feedback: 0, mix: 1 }] },
    ['click.out echo.in'],
  );
  const [late, always] = [undefined, 'echo.out'].map((address) => {
    const engine = new Engine(library, { sampleRate: 48000 });
    engine.load(compile(patch, library).graph);
    engine.probe(address);
    play(engine, UNHEARD);
    engine.probe('echo.out');
    return record(engine, 'echo.out', SETTLING);
  });
  expect(errorDb(late, always)).toBeLessThan(-120);
});

test('an outlet with no cable can be heard alone', async () => {
  const { start, id } = await unwired('osc~');
  const engine = start();
  engine.solo(`${id}.out`);
  expect(db(rms(play(engine, HEARD)))).toBeGreaterThan(-30);
});
