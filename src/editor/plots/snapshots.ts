import { library } from '../../../nodes/index.ts';
import type { Snapshot, ViewRequest } from '../../browser/audio/protocol.ts';
import { Store } from '../../browser/store.ts';
import { player, workspace } from '../state/app.ts';
import { displayOf } from './displays.ts';
import { type TaggedPlot, tagged } from './figure.ts';
import { LastPictures, type Subject } from './last-pictures.ts';
import { PlotScheduler } from './scheduler.ts';

/** Pictures are made on the audio thread, so a fast screen must not ask for more than the eye needs. */
const PLAYING_INTERVAL_MS = 24;
const STILL_INTERVAL_MS = 250;
/** However many are on the screen, a snapshot holds the audio thread up for no more pictures than this. */
const MOST_PICTURES = 8;

const keyOf = ({ node, display }: ViewRequest): string => `${node} ${display}`;

/** Undefined for a view that is no display, as a button's caption is. */
function subjectOf(request: ViewRequest): Subject | undefined {
  const display = displayOf(request);
  const type = workspace.nodeAt(request.node)?.type;
  const isJob = library.get(type ?? '')?.job && display && !display.preview;
  return display && { key: keyOf(request), type, display: isJob ? { ...display, preview: true } : display };
}

function jobPlotOf({ node, display }: ViewRequest): TaggedPlot | undefined {
  const status = player.resolver.jobs.of(node)?.status;
  const plot = status?.plots?.[display];
  return plot && status.state !== player.resolver.statusOf(node)?.state ? tagged(plot, 'Out of date') : plot;
}

/** What the engine shows, kept fresh at screen rate. It asks only for the views that someone watches. */
class Snapshots extends Store {
  /** The engine's state, and in `probe` the picture of the outlet given to `player.probe`. */
  latest: Snapshot | undefined;
  private readonly watched = new Map<ViewRequest, () => number>();
  private readonly scheduler = new PlotScheduler();
  private readonly last = new LastPictures();
  private opened = workspace.opened;
  private graph = player.graph;
  private assetKeys = '';
  private wake: () => void = () => {};

  constructor() {
    super();
    player.subscribe(() => {
      this.forgetOutdated();
      this.scheduler.wakeAll();
      this.wake();
    });
    void this.poll();
  }

  /** `pace` gives the fewest snapshots from one picture to the next; 0 goes before all others. Returns the way to stop. */
  watch(request: ViewRequest, pace: () => number = () => 1): () => void {
    this.watched.set(request, pace);
    this.wake();
    return () => this.watched.delete(request);
  }

  /** The node's live picture, its last one while nothing plays, or else the one from its job. */
  plotOf(request: ViewRequest): TaggedPlot | undefined {
    const subject = player.isPlayingShown ? undefined : subjectOf(request);
    return (
      (subject && this.last.whileStopped(subject)) ??
      this.scheduler.plotOf(keyOf(request)) ??
      jobPlotOf(request)
    );
  }

  private forgetOutdated(): void {
    const { graph, resolver } = player;
    const assetKeys = [...resolver.bindings.values()].flatMap((bound) => bound.map(({ key }) => key)).join();
    if (workspace.opened !== this.opened) this.last.keepOnly(() => false);
    else if (graph !== this.graph || assetKeys !== this.assetKeys) this.last.dropPreviews();
    [this.opened, this.graph, this.assetKeys] = [workspace.opened, graph, assetKeys];
  }

  private async poll(): Promise<void> {
    for (;;) {
      await this.nextTurn();
      const isPlaying = player.isPlayingShown;
      const requests = this.due();
      const snapshot = await player.snapshot(requests).catch(reportError);
      if (!snapshot) continue;
      this.latest = snapshot;
      for (const [i, request] of requests.entries()) this.scheduler.take(keyOf(request), snapshot.plots[i]);
      if (isPlaying) this.keepLast(requests);
      this.changed();
    }
  }

  private keepLast(requests: readonly ViewRequest[]): void {
    for (const subject of requests.flatMap((request) => subjectOf(request) ?? []))
      this.last.keep(subject, this.scheduler.plotOf(subject.key));
    this.last.keepOnly((key) => this.scheduler.plotOf(key) !== undefined);
  }

  private due(): ViewRequest[] {
    const isPlaying = player.isPlayingShown;
    const requests = new Map<string, ViewRequest>();
    const paces = new Map<string, number>();
    for (const [request, pace] of document.hidden ? [] : this.watched) {
      // An engine that stands still has run for one block, which makes a false picture of any sound.
      const subject = isPlaying ? undefined : subjectOf(request);
      if (subject && !subject.display.preview) continue;
      const key = keyOf(request);
      requests.set(key, request);
      paces.set(key, isPlaying ? Math.min(pace(), paces.get(key) ?? Infinity) : 0);
    }
    const keys = this.scheduler.choose(paces, isPlaying ? MOST_PICTURES : Infinity);
    return keys.map((key) => requests.get(key) as ViewRequest);
  }

  /** A hidden page has no frames, but goes on asking: jobs follow the numbers that cables bring them. */
  private async nextTurn(): Promise<void> {
    const isLive = player.isPlaying && !document.hidden;
    await new Promise<void>((resolve) => {
      if (!isLive) this.wake = resolve;
      setTimeout(resolve, isLive ? PLAYING_INTERVAL_MS : STILL_INTERVAL_MS);
    });
    await new Promise((resolve) => {
      requestAnimationFrame(resolve);
      setTimeout(resolve, STILL_INTERVAL_MS);
    });
  }
}

export const snapshots = new Snapshots();
