import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { runJob } from '../../src/engine/assets/jobs.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { libraryWith, patchOf } from '../support/patches.ts';
import { LAYOUTS, realFeeds, violinSamples } from './contract-feeds.ts';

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

/** The real feeds that a node can tell apart. Two inlets of partials get every pair of layouts. */
function realFeedsOf({ inlets }) {
  const ports = Object.values(inlets);
  const partials = ports.filter(({ carries }) => carries === 'partials').length;
  const pairs = LAYOUTS.flatMap((first) => LAYOUTS.map((second) => [first, second]));
  return [
    ...(ports.length > 0 ? ['violin'] : []),
    ...(ports.some(({ family }) => family === 'frame') ? ['unpitched'] : []),
    ...(partials > 0 ? ['gaps', ...(partials > 1 ? pairs : LAYOUTS)] : []),
  ];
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

/** `feed` is `silence`, `noise` or one of `realFeeds`. A list gives each inlet of partials its own. */
function feedInto(outlets, ports, { random, clock }, feed) {
  const feeds = [feed].flat();
  const loud = feed !== 'silence';
  let turn = 0;
  for (const [name, port] of Object.entries(ports)) {
    const outlet = outlets[name];
    const real = realFeeds[feeds[port.carries === 'partials' ? turn++ % feeds.length : 0]];
    if (port.family === 'signal') {
      if (real) outlet.samples.set(violinSamples.subarray(clock.now, clock.now + 128));
      else for (let i = 0; i < 128; i++) outlet.samples[i] = loud ? random.between(-1, 1) : 0;
    } else if (port.family === 'number') {
      outlet.value = loud ? random.between(real ? 0 : -1000, real ? 1 : 1000) : 0;
    } else if (port.family === 'frame' ? clock.now % 256 === 0 : loud && clock.now % 1024 === 0) {
      const item = outlet.push(clock.now + 17, port.family === 'frame' ? 256 : 0);
      const frames = real?.[port.carries];
      if (frames) port.type.copy(frames[(clock.now / 256) % frames.length], item);
      else itemFillers[port.carries](item, random, loud);
    }
  }
}

/** What is untrue in a frame of partials, if anything. */
function flawIn({ layout, pitch, count, frequencies, amplitudes, ids }) {
  if (!LAYOUTS.includes(layout)) return 'has no layout';
  if (pitch < 0) return 'has a negative pitch';
  if ([frequencies, amplitudes, ids].some(({ length }) => length < count)) return 'is shorter than its count';
  const own = ids.subarray(0, count);
  if (own.every((id, k) => id === k)) {
    const sounds = frequencies.some((frequency, k) => k < count && frequency > 0 && amplitudes[k] !== 0);
    return layout === 'harmonic' && pitch === 0 && sounds ? 'has harmonics of no pitch' : undefined;
  }
  if (layout === 'harmonic' || layout === 'bands') return `is out of order for the layout ${layout}`;
  return new Set(own).size < count ? 'repeats an id' : undefined;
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
        feedInto(context.outlets, fed, context, feed);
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
          if (live[name].carries === 'partials')
            for (const flaw of content.map(flawIn)) if (flaw) problems.add(`${name} ${flaw}`);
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

/** What goes wrong on real sound: as the node comes, and at each extreme if it takes frames. */
export async function problemsOnRealSound(node) {
  const takesFrames = Object.values(node.inlets).some(({ family }) => family === 'frame');
  const extremes = Object.entries(takesFrames ? node.params : {}).flatMap(([param, spec]) =>
    extremesOf(spec).map((extreme) => ({ [param]: extreme })),
  );
  const all = [];
  for (const feed of realFeedsOf(node)) {
    for (const params of [{}, ...extremes]) {
      const { problems } = await exercise(node, { sampleRate: 48000, feed, params });
      all.push(...problems.map((problem) => `${feed} ${JSON.stringify(params)}: ${problem}`));
    }
  }
  return all;
}
