import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { AssetResolver } from '../../src/engine/assets/asset-resolver.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { silenceOf } from '../../src/engine/compile/silence.ts';
import { helpPatchOf } from '../../src/engine/nodes/reference.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { openPatch, shippedPatchNames } from '../../src/node/patch-files.ts';
import { nodeOf } from '../../src/patch/address.ts';
import { hostWith, libraryWith, patchOf } from '../support/patches.ts';

const silence = (nodes, cables) => silenceOf(compile(patchOf(nodes, cables), library).graph, library);

test('a loop with no source cannot sound, and one with a source can', () => {
  const nodes = { tone: 'osc~', echo: 'delay~', gain: 'gain~', out: 'output~' };
  const loop = ['echo.out gain.in', 'gain.out echo.in', 'gain.out out.in'];
  expect(silence(nodes, loop)).toEqual({ hints: [], cause: 'No source of sound reaches output~.' });
  expect(silence(nodes, [...loop, 'tone.out echo.in'])).toEqual({ hints: [] });
});

test('a node gets its hint only once something listens, and for the outlet that is used', () => {
  const nodes = { beat: 'metronome', shape: 'envelope~', out: 'output~' };
  const hints = (...cables) => silence(nodes, cables).hints.map(({ message }) => message);
  expect(hints()).toEqual([]);
  expect(hints('shape.envelope out.in')).toEqual(['Silent until "notes" or "trigger" is wired.']);
  expect(hints('beat.tick shape.trigger', 'shape.envelope out.in')).toEqual([]);
  expect(hints('beat.tick shape.trigger', 'shape.out out.in')).toEqual(['Silent until "in" is wired.']);
});

test('a player with nothing to play is named', () => {
  const { hints, cause } = silence({ player: 'fm-packet', out: 'output~' }, ['player.out out.in']);
  expect(hints).toMatchObject([{ node: 'player', message: 'Silent until "fit" is wired or set.' }]);
  expect(cause).toBeDefined();
});

test('no shipped patch but a lesson lacks a cable', () => {
  const lacking = shippedPatchNames()
    .filter((name) => !name.startsWith('lessons/'))
    .flatMap((name) => {
      const { hints } = silenceOf(compile(openPatch(name).patch, library).graph, library);
      return hints.map(({ node }) => `${name} ${node}`);
    });
  expect(lacking).toEqual([]);
});

describe('in its help patch, with cables pulled, a node has a hint exactly when it falls silent', () => {
  const [RATE, BLOCKS] = [16000, 190];
  const isHeard = (item) => (item.level ?? item.amplitudes?.[0] ?? item.pitch ?? 1) > 1e-6;
  const carriesSound = ([, { carries }]) => carries !== 'number' && carries !== 'noise';
  /** A hand presses the first, and the settings of the others can make something of nothing. */
  const SELF_SUFFICIENT = ['button', 'math~', 'range~'];
  const types = [...library.values()].filter(
    ({ inlets, outlets, job, structure }) =>
      !job && !structure && Object.keys(inlets).length > 0 && Object.entries(outlets).some(carriesSound),
  );

  test.each(types.map(({ name }) => name).filter((name) => !SELF_SUFFICIENT.includes(name)))(
    '%s',
    async (type) => {
      const { inlets, outlets } = library.get(type);
      const [outlet, port] = Object.entries(outlets).find(carriesSound);
      const nodes = libraryWith({ name: 'ear', inlets: { in: port } });
      const help = compile(openPatch(helpPatchOf(type, library)).patch, library).graph;
      const { id } = help.nodes.find((node) => node.type === type);
      const resolver = new AssetResolver(library, hostWith(), 1);
      await resolver.resolve(help);

      function outcomeWithout(pulled) {
        const kept = help.cables.filter(({ from, to }) => nodeOf(from) !== id && !pulled.includes(to));
        const graph = {
          nodes: [...help.nodes, { id: 'ear', type: 'ear', params: {} }],
          cables: [...kept, { from: `${id}.${outlet}`, to: 'ear.in' }],
        };
        const engine = new Engine(nodes, { sampleRate: RATE });
        engine.load(graph, resolver.assets());
        const [flow] = engine.circuit.outflowsAt(`${id}.${outlet}`);
        let isSilent = true;
        for (let block = 0; isSilent && block < BLOCKS; block++) {
          engine.process();
          isSilent = flow.samples
            ? flow.samples.every((x) => Math.abs(x) < 1e-6)
            : !Array.from({ length: flow.count }, (_, i) => flow.at(i)).some(isHeard);
        }
        return { isSilent, hasHint: silenceOf(graph, nodes).hints.some(({ node }) => node === id) };
      }

      const all = Object.keys(inlets).map((name) => `${id}.${name}`);
      const bare = outcomeWithout(all);
      expect(bare.hasHint).toBe(bare.isSilent);
      for (const inlet of all) {
        const { isSilent, hasHint } = outcomeWithout([inlet]);
        if (hasHint) expect(isSilent, inlet).toBe(true);
      }
    },
  );
});
