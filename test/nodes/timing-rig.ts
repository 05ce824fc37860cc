import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BLOCK } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { libraryOf } from '../../src/engine/nodes/node.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { patchOf } from '../support/patches.ts';

const folder = join(import.meta.dirname, 'specimens');
const specimens = new Map();
for (const file of readdirSync(folder))
  for (const [kind, make] of Object.entries((await import(join(folder, file))).assets ?? {}))
    specimens.set(kind, { make });

/** A specimen for each asset that the node cannot do without. */
export async function assetsFor(node) {
  const assets = {};
  for (const [name, { kind, carries, optional }] of Object.entries(node.params)) {
    if (kind !== 'asset' || optional) continue;
    const specimen = specimens.get(carries);
    specimen.made ??= specimen.make();
    assets[name] = await specimen.made;
  }
  return assets;
}

/** One number that stands for all that an event or a frame holds. */
function digest(value, count = undefined) {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object') return Number(value ?? 0);
  const parts = ArrayBuffer.isView(value) ? value.subarray(0, count) : Object.values(value);
  return parts.reduce((sum, part, i) => sum + digest(part, value.count) * (1 + i / 16), 1);
}

const sender = (name, port, feed) => ({
  name,
  outlets: { out: port },
  create: ({ outlets: { out }, clock }) => ({
    process() {
      if (port.family === 'signal') for (let i = 0; i < BLOCK; i++) out.samples[i] = feed(clock.now + i);
      else if (port.family === 'number') out.value = feed(clock.now);
      else
        for (const { time, span, ...fields } of feed)
          if (time >= clock.now && time < clock.now + BLOCK) Object.assign(out.push(time, span), fields);
    },
  }),
});

const receiver = (name, port, trace, read) => ({
  name,
  inlets: { in: port },
  create: ({ inlets, clock }) => ({
    process() {
      if (port.family === 'signal') trace.set(inlets.in.samples, clock.now);
      if (port.family === 'number') trace.fill(inlets.in.value, clock.now, clock.now + BLOCK);
      for (let i = 0; i < inlets.in.count; i++) trace[inlets.in.at(i).time] += read(inlets.in.at(i));
    },
  }),
});

/**
 * Plays one node. A feed is a function of the sample for a signal or a number, and a list of items otherwise.
 * Each outlet gives a `trace` with a value for each sample, which is 0 where a stream has no item, and the
 * `latency` that the node declared for it: once as it was made, and again at the end.
 */
export function traceNode(node, { sampleRate, length, feeds = {}, params = {}, assets = {}, ...options }) {
  const { read = (item) => digest({ ...item, time: 0 }), before, unwired } = options;
  const ports = Object.entries(node.outlets).filter(
    ([name, port]) => port.family !== 'asset' && name !== unwired,
  );
  const blocks = Math.ceil(length / BLOCK);
  const outlets = Object.fromEntries(
    ports.map(([name]) => [name, { trace: new Float64Array(blocks * BLOCK), latency: [] }]),
  );
  let processor;
  const create = (context) => {
    processor = node.create(context);
    return processor;
  };
  // Each port has a partner of its own, so that the engine has no paths to line up.
  const parts = [
    { ...node, name: 'node', create },
    ...Object.entries(feeds).map(([name, feed]) => sender(`to-${name}`, node.inlets[name], feed)),
    ...ports.map(([name, port]) => receiver(`from-${name}`, port, outlets[name].trace, read)),
  ];
  const patch = patchOf(
    { ...Object.fromEntries(parts.map(({ name }) => [name, name])), node: ['node', params] },
    [
      ...Object.keys(feeds).map((name) => `to-${name}.out node.${name}`),
      ...ports.map(([name]) => `node.${name} from-${name}.in`),
    ],
  );
  const nodes = libraryOf(parts.map((part) => ({ inlets: {}, outlets: {}, params: {}, ...part })));
  const { graph, faults } = compile(patch, nodes);
  const engine = new Engine(nodes, { sampleRate, seed: 7, onReport: options.onReport });
  engine.load(graph, new Map(Object.entries(assets).map(([name, asset]) => [`node.${name}`, [asset]])));
  const ask = () => {
    for (const [name] of ports) outlets[name].latency.push(processor?.latency?.(name) ?? 0);
  };
  ask();
  for (let block = 0; block < blocks; block++) {
    before?.(processor, block * BLOCK);
    engine.process();
  }
  ask();
  for (const { message } of [...faults, ...engine.faults()]) throw new Error(message);
  return outlets;
}

/** The samples at which a stream has items. */
export const timesIn = (trace) => [...trace.keys()].filter((time) => trace[time] !== 0);
