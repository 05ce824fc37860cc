import type { Seconds } from '../../dsp/core/units.ts';
import type { AssetHost, AssetResolver } from '../../engine/assets/asset-resolver.ts';
import type { Fault } from '../../engine/compile/fault.ts';
import type { Graph } from '../../engine/compile/graph.ts';
import { Emitter } from '../../engine/emitter.ts';
import type { Device, Library } from '../../engine/nodes/node.ts';
import type { Report } from '../../engine/runtime/instance.ts';
import type { CueNews } from '../../engine/session.ts';
import type { Address } from '../../patch/address.ts';
import type { Patch } from '../../patch/patch.ts';
import { openMicrophone, release } from '../devices/microphone.ts';
import { Speakers } from '../devices/speakers.ts';
import { Store } from '../store.ts';
import { EngineNode } from './engine-node.ts';
import { LivePatch } from './live-patch.ts';
import type { FromWorklet, Snapshot, Told, ToWorklet, ViewRequest } from './protocol.ts';

const STOP_FADE: Seconds = 0.03;
/** A second breakdown this soon after the first would only come again. */
const RELAPSE_MS = 10_000;

/** What can go wrong outside the patch. It plays on after all but `gaveUp`. */
export type Trouble = 'microphoneLost' | 'outputMoved' | 'outputFailed' | 'engineCrashed' | 'gaveUp';

/** What a node has recorded, or is recording. */
export type Handed = Extract<Told, { type: 'keep' | 'take' }>;

interface Running {
  readonly engine: EngineNode;
  readonly volume: GainNode;
  readonly underrunsBefore: number;
  /** The patch that the engine plays. */
  patch: LivePatch;
}

/** Plays the open patch in a worklet. During a visit to another patch, the open one's jobs go on. */
export class Player extends Store {
  /** What the nodes in view report. */
  readonly reports = new Emitter<Report>();
  /** With the number of the patch whose cue it is. */
  readonly cued = new Emitter<CueNews & { readonly opened: number }>();
  readonly handed = new Emitter<Handed>();
  /** The engine has gone without the chance to end its takes. */
  readonly engineLost = new Emitter();
  readonly troubles = new Emitter<Trouble>();
  /** Whether the device gets a long buffer, which rides out a busy computer at the cost of delay. */
  isSteady = false;
  readonly home: LivePatch;
  private readonly guest: LivePatch;
  /** The session of the patch in view. */
  shown: LivePatch;
  private holds = 0;
  private running: Running | undefined;
  private speakers: Speakers | undefined;
  private lastBreakdown = Number.NEGATIVE_INFINITY;
  private microphone: MediaStreamAudioSourceNode | undefined;
  private readonly awaitedSnapshots: ((snapshot: Snapshot | undefined) => void)[] = [];

  constructor(library: Library, host: AssetHost) {
    super();
    const livePatch = (): LivePatch => {
      const patch = new LivePatch(library, host);
      patch.changes.subscribe(() => this.changed());
      patch.reports.subscribe((report) => patch === this.shown && this.reports.emit(report));
      patch.cued.subscribe((cue) => this.cued.emit({ ...cue, opened: patch.opened }));
      return patch;
    };
    this.shown = this.home = livePatch();
    this.guest = livePatch();
  }

  get resolver(): AssetResolver {
    return this.shown.resolver;
  }

  get graph(): Graph {
    return this.shown.graph;
  }

  /** What is wrong with the patch itself. */
  get faults(): readonly Fault[] {
    return this.shown.faults;
  }

  /** Whether the user's own patch goes on sounding in place of the one that is being visited. */
  get isHeld(): boolean {
    return this.running !== undefined && this.running.patch !== this.shown;
  }

  get isPlaying(): boolean {
    return this.running !== undefined;
  }

  /** Whether the patch in view is the one that sounds. */
  get isPlayingShown(): boolean {
    return this.running?.patch === this.shown;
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
    return [...this.faults, ...this.shown.muted];
  }

  get isMicrophoneOpen(): boolean {
    return this.microphone !== undefined;
  }

  /** The worklet's output, for anything that wants to listen. */
  get output(): AudioNode | undefined {
    return this.running?.engine.node;
  }

  /** Ends any visit, and crossfades to another patch. Its reports carry the number `opened`. */
  open(patch: Patch, opened = 0): void {
    this.begin(this.home, patch, opened);
    this.dismissGuest();
  }

  visit(patch: Patch, opened: number): void {
    this.begin(this.guest, patch, opened);
  }

  comeBack(): void {
    this.shown = this.home;
    this.followShown();
    this.dismissGuest();
    this.changed();
  }

  /** Until the result is called, a visit does not take the sound away from the user's own patch. */
  hold(): () => void {
    this.holds++;
    return () => {
      this.holds--;
      this.followShown();
      this.changed();
    };
  }

  /** Follows an edit. */
  load(patch: Patch, glide?: Seconds): void {
    this.shown.load(patch, glide);
  }

  /** Asks the host for every asset again. */
  resolve(): void {
    for (const patch of new Set([this.home, this.shown])) patch.resolve();
  }

  /** Runs a cancelled or failed job again, or looks again for a missing asset. */
  retry(node: string): void {
    this.shown.retry(node);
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
    const onMessage = (message: FromWorklet): void => {
      if (message.type === 'keep' || message.type === 'take') this.handed.emit(message);
      else if (message.type === 'snapshot' && engine === this.running?.engine)
        this.awaitedSnapshots.shift()?.(message);
    };
    const engine = new EngineNode(context, this.shown, {
      warmsUp: true,
      opened: this.shown.opened,
      onMessage,
    });
    engine.node.onprocessorerror = () => engine === this.running?.engine && this.recover('engineCrashed');
    const volume = new GainNode(context);
    engine.node.connect(volume).connect(context.destination);
    this.running = { engine, volume, underrunsBefore: speakers.underruns ?? 0, patch: this.shown };
    // Its first answer says that the warm-up is over.
    void this.snapshot([]).finally(letGo);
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
    this.engineLost.emit();
    if (wasPlaying) await this.playWith(mediaStream);
  }

  closeMicrophone(): void {
    release(this.microphone?.mediaStream);
    this.microphone?.disconnect();
    this.microphone = undefined;
    this.changed();
  }

  /** Asks for these pictures and the engine's state. Undefined means that it stopped in the meantime. */
  async snapshot(views: readonly ViewRequest[]): Promise<Snapshot | undefined> {
    const { shown } = this;
    const snapshot = this.tell({ type: 'snapshot', views })
      ? await new Promise<Snapshot | undefined>((resolve) => this.awaitedSnapshots.push(resolve))
      : shown.stillSnapshot(views);
    if (shown !== this.shown) return undefined;
    if (snapshot) shown.follow(snapshot);
    return snapshot;
  }

  probe(outlet: Address | undefined): void {
    this.tell({ type: 'probe', outlet });
  }

  solo(outlet: Address | undefined): void {
    this.tell({ type: 'solo', outlet });
  }

  deliver(node: string, message: unknown): void {
    this.tell({ type: 'deliver', node, message });
  }

  broadcast(device: Device, message: unknown): void {
    this.running?.engine.post({ type: 'broadcast', device, message });
  }

  /** Ends every take that is under way. */
  finishTakes(): void {
    this.running?.engine.post({ type: 'finish' });
  }

  /** Passes on an order about the patch in view, and says whether that one is playing. */
  private tell(order: ToWorklet): boolean {
    if (this.isPlayingShown) this.running?.engine.post(order);
    return this.isPlayingShown;
  }

  private begin(live: LivePatch, patch: Patch, opened: number): void {
    this.shown = live;
    live.clear(opened);
    live.load(patch);
    if (this.running?.patch === live) this.crossfade(this.running);
    else this.followShown();
    this.changed();
  }

  private followShown(): void {
    const { running } = this;
    if (running && this.isHeld && (this.holds === 0 || this.shown === this.home)) this.crossfade(running);
  }

  private crossfade(running: Running): void {
    running.patch = this.shown;
    running.engine.play(this.shown, this.shown.opened);
  }

  private dismissGuest(): void {
    this.guest.clear();
    void this.guest.resolver.dropSpares();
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
        this.troubles.emit('microphoneLost');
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
    if (this.isPlaying) this.troubles.emit(isRelapse ? 'gaveUp' : trouble);
    if (isRelapse) this.stop();
    this.restart().catch(() => this.troubles.emit('gaveUp'));
  }

  private forgetEngine(): void {
    this.running?.engine.release();
    this.running = undefined;
    for (const resolve of this.awaitedSnapshots.splice(0)) resolve(undefined);
  }

  /** Apart from `play`, where these listeners would keep its first engine. */
  private newSpeakers(): Speakers {
    return new Speakers(this.isSteady, {
      state: () => this.changed(),
      moved: () => this.isPlaying && this.troubles.emit('outputMoved'),
      failed: () => this.recover('outputFailed'),
    });
  }

  private dropSpeakers(): void {
    this.speakers?.close();
    this.speakers = undefined;
  }
}
