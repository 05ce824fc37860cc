import type { Sound } from '../dsp/core/sound.ts';
import type { Hertz, Samples, Seconds } from '../dsp/core/units.ts';
import { splitAddress } from '../patch/address.ts';
import type { Patch } from '../patch/patch.ts';
import { UserError } from '../patch/user-error.ts';
import { type AssetHost, AssetResolver } from './assets/asset-resolver.ts';
import { compile } from './compile/compile.ts';
import { describeFault, type Fault } from './compile/fault.ts';
import type { Graph } from './compile/graph.ts';
import { silenceOf } from './compile/silence.ts';
import { BLOCK, type Device, type Library, type NodeDefinition } from './nodes/node.ts';
import { RenderCues } from './render-cues.ts';
import { Engine } from './runtime/engine.ts';
import type { Report } from './runtime/instance.ts';

const DEFAULT_RATE: Hertz = 48000;
/** For a patch in which nothing ever ends. */
const DEFAULT_DURATION: Seconds = 5;
/** Half a step of 16 bits, −96 dB. */
const FAINTEST = 2 ** -16;
const LIVE_INPUTS: Partial<Record<Device, string>> = {
  microphone: 'the microphone',
  midi: 'the keyboard',
  osc: 'OSC',
};

export interface RenderOptions {
  /** By default that of the sound in the `input` control, else 48 kHz. */
  readonly sampleRate?: Hertz;
  /** By default that of the longest source, plus any tail. */
  readonly duration?: Seconds;
  readonly seed?: number;
  /** Leaves in the delay that a live player hears. */
  readonly keepLatency?: boolean;
  /** Hears of warnings from jobs, of missing cables and of a silent result, and of what nodes keep or send. */
  readonly onWarning?: (warning: string) => void;
  readonly onReport?: (report: Report) => void;
}

export type StereoBlock = readonly [left: Float32Array, right: Float32Array];

export interface Render {
  readonly sampleRate: Hertz;
  readonly length: Samples;
  readonly latency: Samples;
  /** The sound, piece by piece. Each piece is overwritten by the next. */
  blocks(): Generator<StereoBlock>;
}

export function refuse(faults: readonly Fault[]): void {
  if (faults.length > 0) throw new UserError(faults.map(describeFault).join('\n'));
}

/** Checks the patch and finishes its jobs. Any fault, now or while it plays, is a `UserError`. */
export async function prepareRender(
  patch: Patch,
  library: Library,
  host: AssetHost,
  options: RenderOptions = {},
): Promise<Render> {
  const { seed = 1 } = options;
  const { graph, faults } = compile(patch, library);
  refuse(faults);
  const resolver = new AssetResolver(library, host, seed);
  refuse(await resolver.resolve(graph, openingJobParams(graph, library, seed)));
  for (const { id } of graph.nodes) {
    for (const warning of resolver.statusOf(id)?.warnings ?? [])
      options.onWarning?.(`node "${id}": ${warning}`);
  }

  const { hints, cause } = silenceOf(graph, library);
  for (const hint of hints) options.onWarning?.(describeFault(hint));

  const sampleRate = options.sampleRate ?? inputOf(patch, resolver)?.sampleRate ?? DEFAULT_RATE;
  const cues = new RenderCues(patch, graph, library, options.onWarning);
  let faulted = false;
  const onReport = (report: Report): void => {
    faulted ||= report.type === 'fault';
    cues.hear(report);
    options.onReport?.(report);
  };
  const engine = new Engine(library, { sampleRate, seed, onReport });
  const assets = resolver.assets();
  engine.load(graph, assets);
  // Cabled parameters can change a node's latency and length, and have their values after one block.
  engine.process();
  if (options.duration === undefined) engine.playOnce();
  const latency = engine.latency();
  const skip = options.keepLatency ? 0 : latency;
  const natural = Math.round((engine.duration() ?? DEFAULT_DURATION) * sampleRate) + latency - skip;
  const length = options.duration === undefined ? natural : Math.round(options.duration * sampleRate);

  function* blocks(): Generator<StereoBlock> {
    const [left, right] = engine.output;
    let isSilent = true;
    for (let start = 0; start < skip + length; start += BLOCK) {
      if (start > 0) engine.process();
      cues.follow(engine, assets);
      if (faulted) refuse(engine.faults());
      const from = Math.max(0, skip - start);
      const to = Math.min(BLOCK, skip + length - start);
      for (let i = from; isSilent && i < to; i++)
        isSilent = Math.abs(left[i]) < FAINTEST && Math.abs(right[i]) < FAINTEST;
      if (to - from === BLOCK) yield engine.output;
      else if (from < to) yield [left.subarray(from, to), right.subarray(from, to)];
    }
    if (isSilent) options.onWarning?.(`The render is silent. ${cause ?? adviceFor(graph, library)}`);
  }
  return { sampleRate, length, latency, blocks };
}

/** What to try when the cables are sound, and still nothing came out. */
function adviceFor({ nodes }: Graph, library: Library): string {
  const live = nodes.flatMap(({ type }) => {
    const { device, inlets } = library.get(type) as NodeDefinition;
    return (device && Object.keys(inlets).length === 0 && LIVE_INPUTS[device]) || [];
  });
  const advice = "Check the patch's levels, its recordings, and the length.";
  return live.length > 0 ? `${advice} A render does not hear ${[...new Set(live)].join(' or ')}.` : advice;
}

/** A whole render in memory. */
export function collect(render: Render): Sound {
  const channels = [new Float32Array(render.length), new Float32Array(render.length)];
  let position = 0;
  for (const [left, right] of render.blocks()) {
    channels[0].set(left, position);
    channels[1].set(right, position);
    position += left.length;
  }
  return { kind: 'sound', sampleRate: render.sampleRate, channels };
}

/** A job runs before the render, so a cable into one of its numbers gives the value that it starts with. */
export function openingJobParams(graph: Graph, library: Library, seed: number): Record<string, number> {
  const types = new Map(graph.nodes.map(({ id, type }) => [id, library.get(type)]));
  const isJobNumber = ([id, name]: [string, string]): boolean =>
    Boolean(types.get(id)?.job) && types.get(id)?.params[name]?.kind === 'number';
  if (!graph.cables.some(({ to }) => isJobNumber(splitAddress(to)))) return {};
  const trial = new Engine(library, { sampleRate: DEFAULT_RATE, seed });
  trial.load(graph);
  trial.process();
  return trial.cabledJobParams();
}

function inputOf(patch: Patch, resolver: AssetResolver): Sound | undefined {
  const targets = patch.controls?.find(({ name }) => name === 'input')?.targets ?? [];
  const assets = targets.flatMap((target) => resolver.bindings.get(target) ?? []).map(({ asset }) => asset);
  return assets.find((asset): asset is Sound => asset.kind === 'sound');
}
