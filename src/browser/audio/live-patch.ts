import type { Seconds } from '../../dsp/core/units.ts';
import { type AssetHost, AssetResolver } from '../../engine/assets/asset-resolver.ts';
import { compile } from '../../engine/compile/compile.ts';
import type { Fault } from '../../engine/compile/fault.ts';
import type { Graph } from '../../engine/compile/graph.ts';
import { EMPTY_GRAPH } from '../../engine/compile/graph.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { Engine } from '../../engine/runtime/engine.ts';
import type { Patch } from '../../patch/patch.ts';
import type { Snapshot, ViewRequest } from './protocol.ts';
import { snapshotOf } from './snapshot.ts';

export const SEED = 1;
const STILL_RATE = 48000;

export interface LivePatchEvents {
  /** The graph or its assets have changed, so an engine that plays it must follow. */
  push(glide?: Seconds): void;
  changed(): void;
}

/** A patch's graph, with its assets and jobs kept up to date whether it plays or not. */
export class LivePatch {
  readonly resolver: AssetResolver;
  /** The caller's number for the patch, which its reports carry. */
  opened = 0;
  graph: Graph = EMPTY_GRAPH;
  /** What is wrong with the patch itself. */
  faults: readonly Fault[] = [];
  /** The nodes that the engine has muted. */
  muted: readonly Fault[] = [];
  private cabledJobParams: Snapshot['cabledJobParams'] = {};
  /** While it does not play, an engine that stands still gives the displays something to show. */
  private still: Engine | undefined;
  private stillIsStale = true;

  constructor(
    private readonly library: Library,
    host: AssetHost,
    private readonly events: LivePatchEvents,
  ) {
    this.resolver = new AssetResolver(library, host, SEED, (what) =>
      what === 'bindings' ? this.push() : events.changed(),
    );
  }

  /** Makes way for another patch, none of whose nodes takes over the state or the assets of one with its id. */
  clear(opened: number): void {
    this.opened = opened;
    this.graph = EMPTY_GRAPH;
    this.faults = [];
    this.muted = [];
    this.cabledJobParams = {};
    this.still = undefined;
    this.stillIsStale = true;
    this.resolve();
  }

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
    this.events.changed();
  }

  resolve(): void {
    void this.resolver.resolve(this.graph, this.cabledJobParams);
  }

  /** It is a copy: a node goes on writing in the arrays that it shows. */
  stillSnapshot(views: readonly ViewRequest[]): Snapshot {
    this.still ??= new Engine(this.library, { sampleRate: STILL_RATE, seed: SEED });
    if (this.stillIsStale) {
      this.still.load(this.graph, this.resolver.assets(), 1 / STILL_RATE);
      this.still.process();
      this.stillIsStale = false;
    }
    return structuredClone(snapshotOf(this.still, views, 0));
  }

  /** Takes in what an engine has found out about the patch. */
  follow({ cabledJobParams, faults }: Snapshot): void {
    if (JSON.stringify(cabledJobParams) !== JSON.stringify(this.cabledJobParams)) {
      this.cabledJobParams = cabledJobParams;
      this.resolve();
    }
    if (JSON.stringify(faults) !== JSON.stringify(this.muted)) {
      this.muted = faults;
      this.events.changed();
    }
  }

  private push(glide?: Seconds): void {
    this.stillIsStale = true;
    this.events.push(glide);
  }
}
