import type { Engine } from '../../engine/runtime/engine.ts';
import type { Snapshot, ViewRequest } from './protocol.ts';

export const snapshotOf = (engine: Engine, views: readonly ViewRequest[], load: number): Snapshot => ({
  type: 'snapshot',
  plots: views.map(({ node, display }) => engine.view(node, display)),
  probe: engine.viewProbe(),
  faults: engine.faults(),
  latency: engine.latency(),
  cabledJobParams: engine.cabledJobParams(),
  load,
});
