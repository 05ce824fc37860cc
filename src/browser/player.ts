import type { Seconds } from '../dsp/units.ts';
import { type AssetHost, AssetResolver } from '../engine/asset-resolver.ts';
import { compile, type Fault, type Graph } from '../engine/compile.ts';
import { Engine } from '../engine/engine.ts';
import type { Report } from '../engine/instance.ts';
import type { Device, Library } from '../engine/node.ts';
import type { Address, Patch } from '../patch/patch.ts';
import { EngineNode } from './engine-node.ts';
import { EMPTY_GRAPH } from './graph-changes.ts';
import { openMicrophone, release } from './microphone.ts';
import type { Sight, ViewRequest } from './protocol.ts';
import { sightOf } from './sight.ts';
import { Speakers } from './speakers.ts';
import { Store } from './store.ts';

const SEED = 1;
const STILL_RATE = 48000;
const STOP_FADE: Seconds = 0.03;
/** A second breakdown this soon after the first would only come again. */
const RELAPSE_MS = 10_000;

/** What can go wrong outside the patch. It plays on after all but `gaveUp`. */
export type Trouble = 'microphoneLost' | 'outputMoved' | 'outputFailed' | 'engineCrashed' | 'gaveUp';

interface Running {
  readonly engine: EngineNode;
  readonly volume: GainNode;
  readonly underrunsBefore: number;
}

/** Plays the current patch in a worklet, and keeps its assets and jobs up to date whether it plays or not. */
export class Player extends Store {
  readonly resolver: AssetResolver;
  graph: Graph = EMPTY_GRAPH;
  /** What is wrong with the patch itself. */
  faults: readonly Fault[] = [];
  /** Hears what nodes keep and send. */
  onReport: (report: Report) => void = () => {};
  onTrouble: (trouble: Trouble) => void = () => {};
  /** Whether the device gets a long buffer, which rides out a busy computer at the cost of delay. */
  isSteady = false;
  /** The nodes that the engine has muted. */
  private muted: readonly Fault[] = [];
  private running: Running | undefined;
  private speakers: Speakers | undefined;
  private lastBreakdown = Number.NEGATIVE_INFINITY;
  private microphone: MediaStreamAudioSourceNode | undefined;
  private cabledJobParams: Sight['cabledJobParams'] = {};
  private readonly lookers: ((sight: Sight | undefined) => void)[] = [];
  /** While nothing plays, an engine that stands still gives the displays something to show. */
  private still: Engine | undefined;
  private stillIsStale = true;

  constructor(
    private readonly library: Library,
    host: AssetHost,
  ) {
    super();
    this.resolver = new AssetResolver(library, host, SEED, (what) =>
      what === 'bindings' ? this.push() : this.changed(),
    );
  }

  get isPlaying(): boolean {
    return this.running !== undefined;
  }

  get context(): AudioContext | undefined {
    return this.speakers?.context;
  }

  /** The delay of the sound card on the way out, and on the way in while the microphone is open, if it is known. */
  get deviceLatency(): Seconds | undefined {
    const output = this.speakers?.latency;
    if (output === undefined) return undefined;
    const settings = this.microphone?.mediaStream.getAudioTracks()[0]?.getSettings();
    return output + ((settings as { latency?: number } | undefined)?.latency ?? 0);
  }

  /** Since it last started playing; undefined where the browser does not count them. */
  get dropouts(): number | undefined {
    const underruns = this.speakers?.underruns;
    return this.running && underruns !== undefined ? underruns - this.running.underrunsBefore : undefined;
  }

  get allFaults(): readonly Fault[] {
    return [...this.faults, ...this.muted];
  }

  get isMicrophoneOpen(): boolean {
    return this.microphone !== undefined;
  }

  /** The worklet's output, for anything that wants to listen. */
  get output(): AudioNode | undefined {
    return this.running?.engine.node;
  }

  /** Crossfades to another patch, none of whose nodes takes over the state or the assets of one with its id. */
  open(patch: Patch): void {
    this.running?.engine.post({ type: 'afresh' });
    this.graph = EMPTY_GRAPH;
    this.muted = [];
    this.cabledJobParams = {};
    this.still = undefined;
    this.stillIsStale = true;
    this.resolve();
    this.load(patch);
  }

  /** Follows an edit. */
  load(patch: Patch, glide?: Seconds): void {
    const { graph, faults } = compile(patch, this.library);
    this.faults = faults;
    // Moving a box or renaming a control leaves the graph as it was.
    if (JSON.stringify(graph) !== JSON.stringify(this.graph)) {
      this.graph = graph;
      // This comes first, since it carries the assets of folded nodes over to their new ids.
      this.resolve();
      this.push(glide);
    }
    this.changed();
  }

  /** Runs a cancelled or failed job again, or looks again for a missing asset. */
  retry(node: string): void {
    this.resolver.jobs.release(node);
    this.resolve();
  }

  /** Must be called from a click or a key press. */
  async play(): Promise<void> {
    this.speakers ??= this.newSpeakers();
    const { speakers } = this;
    await speakers.start().catch((error) => {
      this.dropSpeakers();
      throw error;
    });
    if (this.running || speakers !== this.speakers) return;
    const { context } = speakers;
    const letGo = speakers.hold();
    const options = { seed: SEED, rehearses: true };
    const engine = new EngineNode(context, this.graph, this.resolver.bindings, options, (message) => {
      if (message.type !== 'sight') this.onReport(message);
      else if (engine === this.running?.engine) this.lookers.shift()?.(message);
    });
    engine.node.onprocessorerror = () => engine === this.running?.engine && this.recover('engineCrashed');
    const volume = new GainNode(context);
    engine.node.connect(volume).connect(context.destination);
    this.running = { engine, volume, underrunsBefore: speakers.underruns ?? 0 };
    // Its first answer says that the rehearsal is over.
    void this.look([]).finally(letGo);
    this.changed();
  }

  stop(): void {
    const { running, speakers } = this;
    if (!running || !speakers) return;
    running.volume.gain.setTargetAtTime(0, speakers.context.currentTime, STOP_FADE / 5);
    setTimeout(() => {
      running.engine.close();
      if (!this.running) speakers.rest();
    }, 5000 * STOP_FADE);
    this.forgetEngine();
    this.closeMicrophone();
  }

  /** Starts playing too. A refusal is a `UserError`. */
  async openMicrophone(): Promise<void> {
    await this.playWith(await openMicrophone());
  }

  /** Goes on, if it was playing, on a new context. The nodes start from their beginning. */
  async restart(): Promise<void> {
    const wasPlaying = this.isPlaying;
    const mediaStream = this.microphone?.mediaStream;
    this.microphone = undefined;
    this.forgetEngine();
    this.dropSpeakers();
    if (wasPlaying) await this.playWith(mediaStream);
  }

  closeMicrophone(): void {
    release(this.microphone?.mediaStream);
    this.microphone?.disconnect();
    this.microphone = undefined;
    this.changed();
  }

  /** Asks for these pictures and the engine's state. Undefined means that it stopped in the meantime. */
  async look(views: readonly ViewRequest[]): Promise<Sight | undefined> {
    const { running } = this;
    running?.engine.post({ type: 'look', views });
    // Either way it is a copy: a node goes on writing in the arrays that it shows.
    const sight = running
      ? await new Promise<Sight | undefined>((resolve) => this.lookers.push(resolve))
      : structuredClone(sightOf(this.stillEngine(), views, 0));
    if (sight && JSON.stringify(sight.cabledJobParams) !== JSON.stringify(this.cabledJobParams)) {
      this.cabledJobParams = sight.cabledJobParams;
      this.resolve();
    }
    if (sight && JSON.stringify(sight.faults) !== JSON.stringify(this.muted)) {
      this.muted = sight.faults;
      this.changed();
    }
    return sight;
  }

  probe(outlet: Address | undefined): void {
    this.running?.engine.post({ type: 'probe', outlet });
  }

  solo(outlet: Address | undefined): void {
    this.running?.engine.post({ type: 'solo', outlet });
  }

  deliver(node: string, message: unknown): void {
    this.running?.engine.post({ type: 'deliver', node, message });
  }

  broadcast(device: Device, message: unknown): void {
    this.running?.engine.post({ type: 'broadcast', device, message });
  }

  private resolve(): void {
    void this.resolver.resolve(this.graph, this.cabledJobParams);
  }

  private push(glide?: Seconds): void {
    this.stillIsStale = true;
    this.running?.engine.load(this.graph, this.resolver.bindings, glide);
  }

  private async playWith(mediaStream: MediaStream | undefined): Promise<void> {
    try {
      await this.play();
      if (!mediaStream || !this.output) return;
      this.closeMicrophone();
      this.microphone = new MediaStreamAudioSourceNode(this.context as AudioContext, { mediaStream });
      this.microphone.connect(this.output);
      mediaStream.getAudioTracks()[0].onended = () => {
        this.closeMicrophone();
        this.onTrouble('microphoneLost');
      };
    } finally {
      if (mediaStream !== this.microphone?.mediaStream) release(mediaStream);
      this.changed();
    }
  }

  /** Starts afresh on a new context, since a crash or a lost device may have spoilt the old one. */
  private recover(trouble: Trouble): void {
    const isRelapse = performance.now() - this.lastBreakdown < RELAPSE_MS;
    this.lastBreakdown = performance.now();
    if (this.isPlaying) this.onTrouble(isRelapse ? 'gaveUp' : trouble);
    if (isRelapse) this.stop();
    this.restart().catch(() => this.onTrouble('gaveUp'));
  }

  private forgetEngine(): void {
    this.running = undefined;
    for (const looker of this.lookers.splice(0)) looker(undefined);
  }

  /** Apart from `play`, where these listeners would keep its first engine. */
  private newSpeakers(): Speakers {
    return new Speakers(this.isSteady, {
      state: () => this.changed(),
      moved: () => this.isPlaying && this.onTrouble('outputMoved'),
      failed: () => this.recover('outputFailed'),
    });
  }

  private dropSpeakers(): void {
    this.speakers?.close();
    this.speakers = undefined;
  }

  private stillEngine(): Engine {
    this.still ??= new Engine(this.library, { sampleRate: STILL_RATE, seed: SEED });
    if (this.stillIsStale) {
      this.still.load(this.graph, this.resolver.assets(), 1 / STILL_RATE);
      this.still.process();
      this.stillIsStale = false;
    }
    return this.still;
  }
}
