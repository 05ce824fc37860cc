import { addEngineModule, EngineNode } from '../browser/audio/engine-node.ts';
import { isAnnounced } from '../browser/audio/own-nodes.ts';
import { browserLack } from '../browser/devices/speakers.ts';
import { AssetResolver } from '../engine/assets/asset-resolver.ts';
import { compile } from '../engine/compile/compile.ts';
import { describeFault, type Fault, nodeFault } from '../engine/compile/fault.ts';
import type { Graph } from '../engine/compile/graph.ts';
import { openingJobParams, refuse } from '../engine/render.ts';
import { messageOf, UserError } from '../patch/user-error.ts';
import { checkNumbers } from './checks.ts';
import { Loaded, type Warn } from './loaded.ts';
import { SetPatch } from './settings.ts';
import type { LoadedPatch, PlayOptions, Settings } from './types.ts';

export interface MountedPatch {
  /** Its output is the patch's, in stereo. Its input is what `microphone~` hears. */
  readonly node: AudioWorkletNode;
  /** Changes values without a click, and resolves once their files are read and their jobs are done. */
  set(settings: Settings): Promise<void>;
  /** Gives one MIDI message to the `keyboard` nodes. */
  sendMidi(bytes: ArrayLike<number>): void;
  /** Stops for good, disconnects, and cancels any job. */
  close(): void;
}

/** Plays a patch in a worklet of the context. It resolves with the patch's files read and its jobs done. */
export async function mount(
  patch: LoadedPatch,
  context: BaseAudioContext,
  options: PlayOptions = {},
): Promise<MountedPatch> {
  const { set = {}, seed = 1, onWarning = console.warn } = options;
  checkNumbers({ seed });
  const loaded = Loaded.of(patch);
  await prepare(context, loaded);
  const mounted = new Mounted(loaded, seed, onWarning);
  const engine = await mounted.start(context, set);
  return {
    node: engine.node,
    set: (settings) => mounted.set(settings),
    sendMidi: (bytes) => engine.post({ type: 'broadcast', device: 'midi', message: Array.from(bytes) }),
    close: () => mounted.close(),
  };
}

async function prepare(context: BaseAudioContext, { ownNodes }: Loaded): Promise<void> {
  const lack = browserLack();
  if (lack) throw new UserError(lack);
  if (!(context instanceof BaseAudioContext))
    throw new UserError('The second argument of mount is an AudioContext or an OfflineAudioContext.');
  await addEngineModule(context).catch((error) => {
    throw new UserError(`The sound engine did not load into the context: ${messageOf(error)}`);
  });
  for (const { name } of ownNodes) {
    if (isAnnounced(context, name)) continue;
    throw new UserError(
      `The node "${name}" is not in the context's worklet. Load its module with context.audioWorklet.addModule first.`,
    );
  }
}

class Mounted {
  private readonly current: SetPatch;
  private readonly resolver: AssetResolver;
  private graph: Graph = { nodes: [], cables: [] };
  private engine: EngineNode | undefined;
  private latest: Promise<Fault[]> = Promise.resolve([]);
  /** The troubles that still stand, so that each is told once and not at every change. */
  private told = new Set<string>();

  constructor(
    private readonly loaded: Loaded,
    private readonly seed: number,
    private readonly warn: Warn,
  ) {
    this.current = new SetPatch(loaded, warn);
    const host = loaded.host(this.current.given, warn);
    this.resolver = new AssetResolver(
      loaded.library,
      host,
      seed,
      (what) => what === 'bindings' && this.push(),
    );
  }

  async start(context: BaseAudioContext, settings: Settings): Promise<EngineNode> {
    await this.current.set(settings);
    refuse(await this.update());
    this.tell([]);
    const options = { seed: this.seed, ownNodes: this.loaded.ownNodes.map(({ name }) => name) };
    this.engine = new EngineNode(context, this.graph, this.resolver.bindings, options, (message) => {
      if (message.type === 'fault') this.warn(describeFault(nodeFault(message.node, message.message)));
    });
    this.engine.node.addEventListener('processorerror', () =>
      this.warn('The sound engine crashed. Mount the patch again.'),
    );
    return this.engine;
  }

  async set(settings: Settings): Promise<void> {
    if (!this.engine) throw new UserError('This patch is closed. Mount it again.');
    await this.current.set(settings);
    if (this.engine) this.tell(await this.update());
  }

  close(): void {
    this.engine?.close();
    this.engine = undefined;
    this.graph = { nodes: [], cables: [] };
    this.latest = this.resolver.resolve(this.graph);
  }

  private async update(): Promise<Fault[]> {
    const { library } = this.loaded;
    const { graph, faults } = compile(this.current.patch, library);
    this.graph = graph;
    this.latest = this.resolver.resolve(graph, openingJobParams(graph, library, this.seed));
    this.push();
    // A later change overtakes this one, and finishes its work.
    let awaited: Promise<Fault[]>;
    do {
      awaited = this.latest;
      await awaited;
    } while (awaited !== this.latest);
    return [...faults, ...(await awaited)];
  }

  private push(): void {
    this.engine?.load(this.graph, this.resolver.bindings);
  }

  private tell(faults: readonly Fault[]): void {
    const warnings = this.graph.nodes.flatMap(({ id }) =>
      (this.resolver.statusOf(id)?.warnings ?? []).map((warning) => nodeFault(id, warning)),
    );
    const troubles = new Set([...faults, ...warnings].map(describeFault));
    for (const trouble of troubles) if (!this.told.has(trouble)) this.warn(trouble);
    this.told = troubles;
  }
}
