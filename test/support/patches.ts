import { library } from '../../nodes/index.ts';
import { defineNode, libraryOf } from '../../src/engine/nodes/node.ts';
import { collect, prepareRender } from '../../src/engine/render.ts';
import { Host } from '../../src/library/host.ts';
import { nodePlatform } from '../../src/library/node-platform.ts';
import { openPatch } from '../../src/node/patch-files.ts';
import { setControl } from '../../src/patch/edits.ts';

/** `patchOf({ tone: ['osc~', { frequency: 220 }], out: 'output~' }, ['tone.out out.in'])` */
export const patchOf = (nodes, cables = []) => ({
  nodes: Object.entries(nodes).map(([id, node]) => {
    const [type, params] = [node].flat();
    return { id, type, x: 0, y: 0, ...(params && { params }) };
  }),
  cables: cables.map((cable) => ({ from: cable.split(' ')[0], to: cable.split(' ')[1] })),
});

/** The library, and nodes made up for a test, which need only the parts that they use. */
export const libraryWith = (...nodes) =>
  libraryOf([
    ...library.values(),
    ...nodes.map((node) => defineNode({ summary: '', inlets: {}, outlets: {}, params: {}, ...node })),
  ]);

/** A host that knows `assets` by their keys, as well as the factory. */
export function hostWith(assets = {}, nodes = library) {
  const host = new Host(nodePlatform, nodes, { readBeside: nodePlatform.read }, console.warn);
  return {
    load: async (name, kind) => (assets[name] ? { key: name, asset: assets[name] } : host.load(name, kind)),
    run: (request, progress) => host.run(request, progress),
  };
}

/** Renders a patch, or a shipped patch by name. `set` holds controls, or `nodeId.param`. */
export async function render(patch, { set = {}, assets = {}, nodes = library, ...options } = {}) {
  let edited = typeof patch === 'string' ? openPatch(patch).patch : patch;
  for (const [name, value] of Object.entries(set)) edited = setControl(edited, name, value);
  const sound = collect(await prepareRender(edited, nodes, hostWith(assets, nodes), options));
  return { left: sound.channels[0], right: sound.channels[1], sampleRate: sound.sampleRate };
}

/** Runs an engine for some blocks, and gives its left channel. */
export function play(engine, blocks) {
  const heard = new Float32Array(blocks * 128);
  for (let block = 0; block < blocks; block++) {
    engine.process();
    heard.set(engine.output[0], block * 128);
  }
  return heard;
}
