import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { runJob } from '../../src/engine/assets/jobs.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { libraryWith, patchOf } from '../support/patches.ts';

/** Long enough to fill the windows of the analysing nodes. */
const SECONDS = 0.15;

// Each file in specimens/ exports `assets`, a small maker for each asset kind, and `items`, a way to fill
// each kind of event or frame: (item, random, loud) => void.
const folder = join(import.meta.dirname, 'specimens');
const specimens = await Promise.all(readdirSync(folder).map((file) => import(join(folder, file))));
const assetMakers = Object.assign({}, ...specimens.map((file) => file.assets));
const itemFillers = Object.assign({}, ...specimens.map((file) => file.items));

const assets = new Map();
async function specimenOf(kind) {
  if (!assetMakers[kind]) throw new Error(`test/nodes/specimens has no asset of the kind "${kind}".`);
  if (!assets.has(kind)) assets.set(kind, assetMakers[kind]());
  return assets.get(kind);
}

export function extremesOf(spec) {
  if (spec.kind === 'number') return [spec.min, spec.max];
  if (spec.kind === 'toggle') return [!spec.default];
  if (spec.kind === 'choice') return spec.options.filter((option) => option !== spec.default);
  if (spec.kind === 'list')
    return [[], Array(spec.maxLength).fill(spec.min), Array(spec.maxLength).fill(spec.max)];
  return spec.kind === 'text' ? ['', 'ünïcode; 1, 2'] : [];
}

function digestRun(values, hash) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * (1 + i / 1024);
  return digest(sum, hash);
}

/** Hashes plain data, and says whether all of its numbers are finite. */
function digest(value, hash) {
  if (typeof value === 'number') {
    hash.sum = hash.sum * 0.999999 + Math.asinh(value);
    return Number.isFinite(value);
  }
  if (typeof value !== 'object' || value === null) return true;
  // Among a dataset's outputs, and nowhere else, NaN has a meaning: the value is missing.
  if (value.kind === 'dataset') {
    const marked = value.outputs.map(({ values }) => values.map((x) => (Number.isNaN(x) ? -1 : x)));
    return digest([value.inputs, marked], hash);
  }
  if (ArrayBuffer.isView(value)) return digestRun(value, hash);
  let finite = true;
  for (const part of Object.values(value)) finite = digest(part, hash) && finite;
  return finite;
}

const contentOf = (end) => end.samples ?? end.value ?? Array.from({ length: end.count }, (_, i) => end.at(i));

function feedInto(outlets, ports, { random, clock }, loud) {
  for (const [name, port] of Object.entries(ports)) {
    const outlet = outlets[name];
    if (port.family === 'signal') {
      for (let i = 0; i < 128; i++) outlet.samples[i] = loud ? random.between(-1, 1) : 0;
    } else if (port.family === 'number') {
      outlet.value = loud ? random.between(-1000, 1000) : 0;
    } else if (port.family === 'frame' ? clock.now % 256 === 0 : loud && clock.now % 1024 === 0) {
      itemFillers[port.carries](outlet.push(clock.now + 17, port.family === 'frame' ? 256 : 0), random, loud);
    }
  }
}

function runLive(node, { sampleRate, feed, params }, bindings, problems, hash) {
  const live = Object.fromEntries(Object.entries(node.outlets).filter(([, port]) => port.family !== 'asset'));
  const fed = feed === 'nothing' ? {} : node.inlets;
  const sent = { outlets: {}, before: 0 };
  const sumOfSent = () => {
    const sum = { sum: 0 };
    digest(Object.values(sent.outlets).map(contentOf), sum);
    return sum.sum;
  };
  const source = {
    name: 'source',
    outlets: fed,
    create: (context) => ({
      process() {
        feedInto(context.outlets, fed, context, feed === 'noise');
        sent.outlets = context.outlets;
        sent.before = sumOfSent();
      },
    }),
  };
  const sink = {
    name: 'sink',
    inlets: live,
    create: ({ inlets, clock }) => ({
      process() {
        for (const [name, inlet] of Object.entries(inlets)) {
          const content = contentOf(inlet);
          if (!digest(content, hash)) problems.add(`${name} is not finite`);
          const times = Array.isArray(content)
            ? [clock.now, ...content.map(({ time }) => time), clock.now + 127]
            : [];
          if (times.some((time, i) => !Number.isInteger(time) || time < times[i - 1]))
            problems.add(`${name} is mistimed`);
        }
      },
    }),
  };
  const nodes = libraryWith(node, source, sink);
  const cables = [
    ...Object.keys(fed).map((name) => `source.${name} node.${name}`),
    ...Object.keys(live).map((name) => `node.${name} sink.${name}`),
  ];
  const { graph, faults } = compile(
    patchOf({ source: 'source', node: [node.name, params], sink: 'sink' }, cables),
    nodes,
  );
  const engine = new Engine(nodes, { sampleRate, seed: 7 });
  engine.load(graph, bindings);
  while (engine.now < SECONDS * sampleRate) {
    engine.process();
    digest(engine.output, hash);
    if (sumOfSent() !== sent.before) problems.add('it changed its input');
  }
  for (const display of Object.keys(node.displays ?? {})) structuredClone(engine.view('node', display));
  if (!(engine.latency() >= 0 && (engine.duration() ?? 0) < Number.POSITIVE_INFINITY))
    problems.add('its timing is not finite');
  for (const fault of [...faults, ...engine.faults()]) problems.add(fault.message);
}

function runItsJob(node, params, bindings, problems, hash) {
  const settings = {};
  for (const [name, spec] of Object.entries(node.params)) {
    const bound = bindings.get(`node.${name}`);
    settings[name] = bound ? (spec.many ? bound : bound[0]) : (params[name] ?? spec.default);
  }
  try {
    const outcome = runJob(libraryWith(), { type: node.name, settings, seed: 7 }, () => {});
    if (!digest(structuredClone(outcome).outlets, hash)) problems.add('its result is not finite');
  } catch (error) {
    // A plain refusal of an extreme setting is within the contract.
    if (!(error instanceof UserError) || Object.keys(params).length === 0) problems.add(error.message);
  }
}

/** Runs a node on specimens. Gives what went wrong, and a number that stands for all that came out. */
export async function exercise(node, { sampleRate, feed, params = {} }) {
  const bindings = new Map();
  for (const [name, spec] of Object.entries(node.params)) {
    if (spec.kind !== 'asset') continue;
    const specimen = await specimenOf(spec.carries);
    bindings.set(`node.${name}`, spec.many ? [specimen, specimen] : [specimen]);
  }
  const before = structuredClone([...bindings.values()]);
  const problems = new Set();
  const hash = { sum: 0 };
  if (node.create) runLive(node, { sampleRate, feed, params }, bindings, problems, hash);
  // A job never sees the engine's rate or its signals, so one of the combinations covers it.
  if (node.job && sampleRate === 48000 && feed === 'noise') runItsJob(node, params, bindings, problems, hash);
  if (!isDeepStrictEqual([...bindings.values()], before)) problems.add('it changed an asset');
  return { problems: [...problems], fingerprint: hash.sum };
}
