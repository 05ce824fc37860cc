import type { AssetHost } from '../../engine/assets/asset-resolver.ts';
import type { Fault } from '../../engine/compile/fault.ts';
import { same } from '../../engine/compile/graph.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { Engine } from '../../engine/runtime/engine.ts';
import { Session } from '../../engine/session.ts';
import type { Snapshot, ViewRequest } from './protocol.ts';
import { snapshotOf } from './snapshot.ts';

const SEED = 1;
const STILL_RATE = 48000;

/** A session in the editor, which has something to show whether it plays or not. */
export class LivePatch extends Session {
  /** The caller's number for the patch, which its reports carry. */
  opened = 0;
  /** The nodes that the engine has muted. */
  muted: readonly Fault[] = [];
  /** While it does not play, an engine that stands still gives the displays something to show. */
  private still: Engine | undefined;
  private stillHas: unknown[] = [];

  constructor(library: Library, host: AssetHost) {
    super(library, host, { seed: SEED });
  }

  override clear(opened = 0): void {
    Object.assign(this, { opened, muted: [], still: undefined, stillHas: [] });
    super.clear();
  }

  /** It is a copy: a node goes on writing in the arrays that it shows. */
  stillSnapshot(views: readonly ViewRequest[]): Snapshot {
    this.still ??= new Engine(this.library, { sampleRate: STILL_RATE, seed: SEED });
    const wanted = [this.graph, ...this.resolver.bindings.values()];
    if (!same(wanted, this.stillHas)) {
      this.still.load(this.graph, this.resolver.assets(), 1 / STILL_RATE);
      this.still.process();
      this.stillHas = wanted;
    }
    return structuredClone(snapshotOf(this.still, views, 0));
  }

  /** Takes in what an engine has found out about the patch. */
  follow({ cabledJobParams, faults }: Snapshot): void {
    this.followJobParams(cabledJobParams);
    if (JSON.stringify(faults) === JSON.stringify(this.muted)) return;
    this.muted = faults;
    this.changes.emit();
  }
}
