import type { Sound } from '../dsp/core/sound.ts';
import type { Hertz, Samples, Seconds } from '../dsp/core/units.ts';
import type { Patch } from '../patch/patch.ts';
import { UserError } from '../patch/user-error.ts';
import type { AssetHost, AssetResolver } from './assets/asset-resolver.ts';
import { describeFault, type Fault } from './compile/fault.ts';
import type { Graph } from './compile/graph.ts';
import { silenceOf } from './compile/silence.ts';
import { BLOCK, type Device, type Library, type NodeDefinition } from './nodes/node.ts';
import { Engine } from './runtime/engine.ts';
import type { Report } from './runtime/instance.ts';
import { obey } from './runtime/orders.ts';
import { Session } from './session.ts';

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
  const { seed = 1, onWarning = () => {} } = options;
  const session = new Session(library, host, { seed, isOffline: true });
  session.load(patch);
  refuse(session.faults);
  const { faults, warnings } = await session.ready();
  refuse(faults);
  const { graph, resolver } = session;
  const { hints, cause } = silenceOf(graph, library);
  for (const warning of [...warnings, ...hints]) onWarning(describeFault(warning));

  const sampleRate = options.sampleRate ?? inputOf(patch, resolver)?.sampleRate ?? DEFAULT_RATE;
  const reports: Report[] = [];
  const engine = new Engine(library, { sampleRate, seed, onReport: (report) => reports.push(report) });
  obey(
    engine,
    session.connect((order) => obey(engine, order)),
  );
  session.reports.subscribe((report) => {
    options.onReport?.(report);
    if (report.type === 'fault') refuse(engine.faults());
  });
  const stopWarning = session.cued.subscribe(() => {
    if (session.isResolved) return;
    onWarning(
      'A cue asks for a sound, a model or a job that could not be made ready. The render plays on without it.',
    );
    stopWarning();
  });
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
      for (let report = reports.shift(); report; report = reports.shift()) session.hear(report);
      const from = Math.max(0, skip - start);
      const to = Math.min(BLOCK, skip + length - start);
      for (let i = from; isSilent && i < to; i++)
        isSilent = Math.abs(left[i]) < FAINTEST && Math.abs(right[i]) < FAINTEST;
      if (to - from === BLOCK) yield engine.output;
      else if (from < to) yield [left.subarray(from, to), right.subarray(from, to)];
    }
    if (isSilent) onWarning(`The render is silent. ${cause ?? adviceFor(graph, library)}`);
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

function inputOf(patch: Patch, resolver: AssetResolver): Sound | undefined {
  const targets = patch.controls?.find(({ name }) => name === 'input')?.targets ?? [];
  const assets = targets.flatMap((target) => resolver.bindings.get(target) ?? []).map(({ asset }) => asset);
  return assets.find((asset): asset is Sound => asset.kind === 'sound');
}
