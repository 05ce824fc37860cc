import { library } from '../../nodes/index.ts';
import { BLOCK, notes, number, signal } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { patchOf, play } from '../support/patches.ts';

export const RATE = 48000;

/** An engine that plays a patch, and keeps all that it has played across edits. */
export function running(patch, nodes = library, options = {}) {
  const engine = new Engine(nodes, { sampleRate: RATE, ...options });
  const pieces = [];
  const rig = {
    engine,
    load(next, assets = undefined, glide = undefined) {
      engine.load(compile(next, nodes).graph, assets, glide);
      return rig;
    },
    play(blocks) {
      pieces.push(play(engine, blocks));
      return pieces.at(-1);
    },
    heard: () =>
      new Float32Array(new Uint8Array(Buffer.concat(pieces.map(({ buffer }) => Buffer.from(buffer)))).buffer),
  };
  return rig.load(patch);
}

/** `patchOf`, in which a third entry of a node is the patch that it holds. */
export function nested(nodes, cables = [], controls = {}) {
  const patch = patchOf(nodes, cables);
  for (const node of patch.nodes)
    if (Array.isArray(nodes[node.id]) && nodes[node.id][2]) node.patch = nodes[node.id][2];
  const named = Object.entries(controls).map(([name, targets]) => ({ name, targets: [targets].flat() }));
  return named.length > 0 ? { ...patch, controls: named } : patch;
}

/** A steady level. */
export const LEVEL = {
  name: 'level',
  outlets: { out: signal('') },
  params: { level: number({ min: -1e9, max: 1e9, default: 0.125, perSample: true, about: '' }) },
  create: ({ outlets, curves }) => ({ process: () => outlets.out.samples.set(curves.level) }),
};

/** Plays `[time, action, key, value, channel]`. */
export const script = (events, name = 'script') => ({
  name,
  outlets: { notes: notes('') },
  create: ({ outlets, clock }) => ({
    process() {
      for (const [time, action, key, value = 1, channel = 1] of events) {
        if (time >= clock.now && time < clock.now + BLOCK)
          Object.assign(outlets.notes.push(time), { action, key, value, channel });
      }
    },
  }),
});

/** Gives a node that writes down what comes to its port, and one log for each copy of it. */
export function listener(port = notes('')) {
  const logs = [];
  const create = ({ inlets }) => {
    const log = [];
    logs.push(log);
    return {
      process() {
        if (port.family === 'number') log.push(inlets.in.value);
        for (let i = 0; i < inlets.in.count; i++) log.push(structuredClone(inlets.in.at(i)));
      },
    };
  };
  return [{ name: 'listener', inlets: { in: port }, create }, logs];
}
