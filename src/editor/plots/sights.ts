import type { Sight, ViewRequest } from '../../browser/protocol.ts';
import { Store } from '../../browser/store.ts';
import type { Plot } from '../../engine/plot.ts';
import { player } from '../state/app.ts';
import { Rota } from './rota.ts';

/** Pictures are made on the audio thread, so a fast screen must not ask for more than the eye needs. */
const PLAYING_INTERVAL_MS = 24;
const STILL_INTERVAL_MS = 250;
/** However many are on the screen, a look holds the audio thread up for no more pictures than this. */
const MOST_PICTURES = 8;

const keyOf = ({ node, display }: ViewRequest): string => `${node} ${display}`;

/** What the engine shows, kept fresh at screen rate. It asks only for the views that someone watches. */
class Sights extends Store {
  /** The engine's state, and in `probe` the picture of the outlet given to `player.probe`. */
  latest: Sight | undefined;
  private readonly watched = new Map<ViewRequest, () => number>();
  private readonly rota = new Rota();
  private wake: () => void = () => {};

  constructor() {
    super();
    player.subscribe(() => {
      this.rota.rouse();
      this.wake();
    });
    void this.poll();
  }

  /** `pace` gives the fewest looks from one picture to the next; 0 goes before all others. Returns the way to stop. */
  watch(request: ViewRequest, pace: () => number = () => 1): () => void {
    this.watched.set(request, pace);
    this.wake();
    return () => this.watched.delete(request);
  }

  /** The node's live picture, or else the one from its job. */
  plotOf(request: ViewRequest): Plot | undefined {
    const { resolver } = player;
    return (
      this.rota.plotOf(keyOf(request)) ?? resolver.jobs.of(request.node)?.status.plots?.[request.display]
    );
  }

  private async poll(): Promise<void> {
    for (;;) {
      await this.nextTurn();
      const requests = this.due();
      const sight = await player.look(requests).catch(reportError);
      if (!sight) continue;
      this.latest = sight;
      for (const [i, request] of requests.entries()) this.rota.take(keyOf(request), sight.plots[i]);
      this.changed();
    }
  }

  private due(): ViewRequest[] {
    const { isPlaying } = player;
    const requests = new Map<string, ViewRequest>();
    const paces = new Map<string, number>();
    for (const [request, pace] of document.hidden ? [] : this.watched) {
      const key = keyOf(request);
      requests.set(key, request);
      paces.set(key, isPlaying ? Math.min(pace(), paces.get(key) ?? Infinity) : 0);
    }
    const keys = this.rota.choose(paces, isPlaying ? MOST_PICTURES : Infinity);
    return keys.map((key) => requests.get(key) as ViewRequest);
  }

  /** A hidden page has no frames, but goes on looking: jobs follow the numbers that cables bring them. */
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

export const sights = new Sights();
