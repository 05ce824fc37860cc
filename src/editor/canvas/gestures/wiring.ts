import { Flow, type PickParams, type SocketData } from 'rete-connection-plugin';
import { library } from '../../../../nodes/index.ts';
import { addressOf } from '../../../patch/address.ts';
import { notices } from '../../state/app.ts';
import type { Notice } from '../../state/notices.ts';
import { join, unplug } from '../actions/cables.ts';
import { askAt } from '../actions/questions.ts';
import { distance, type Point } from '../layout/geometry.ts';
import { type ClassicScheme, SLACK, type Surface } from '../surface.ts';
import { type LooseCable, view } from '../view.ts';
import { aim } from './aiming.ts';

/** How long the pointer must stay in one place to be resting there. */
const REST_MS = 600;

function showAimed(loose: LooseCable, end: Point, isResting = false): void {
  const aimed = aim(loose, end, { scene: view.scene, library, unfolded: view.unfolded, isResting });
  view.set({ loose: aimed, pointedPort: undefined, pointedWire: undefined });
}

/** Each refusal is shown only until the next cable is dropped. */
let refused: Notice | undefined;

function dropCable({ anchor, end, lifted, isOnBox, target, refusal: why }: LooseCable): void {
  view.set({ loose: undefined });
  if (refused) notices.dismiss(refused);
  refused = why ? { tone: 'warning', text: why } : undefined;
  if (refused) notices.post(refused);
  else if (target) join(anchor, target, lifted?.cable);
  else if (lifted) unplug([lifted.cable]);
  else if (!isOnBox) askAt(end, anchor);
}

/** Rete says which socket was pressed, and when it is let go. A wired inlet gives up its last cable. */
class Wiring extends Flow<ClassicScheme, unknown[]> {
  private picked: SocketData | undefined;
  private rest: { readonly at: Point; readonly timer: ReturnType<typeof setTimeout> } | undefined;

  constructor(private readonly surface: Surface) {
    super();
  }

  override getPickedSocket(): SocketData | undefined {
    return this.picked;
  }

  override async pick({ socket, event }: PickParams): Promise<void> {
    if (event === 'up') this.drop();
    else if (this.surface.press?.button === 0) this.picked = socket;
  }

  override drop(): void {
    const loose = this.picked && view.loose;
    this.picked = undefined;
    if (loose) dropCable(loose);
  }

  cancel(): void {
    if (this.picked) view.set({ loose: undefined });
    this.picked = undefined;
  }

  follow(event: PointerEvent, end: Point): void {
    const { picked, surface } = this;
    if (!picked || (!view.loose && !surface.hasMoved(event))) return;
    const port = view.scene.portAt(addressOf(picked.nodeId, picked.key), picked.side);
    if (!port) return;
    const lifted = port.side === 'input' ? view.scene.wiresAt(port).at(-1) : undefined;
    showAimed(view.loose ?? { anchor: lifted?.from ?? port, lifted, end }, end);
    // A hand or a finger at rest still trembles.
    if (!this.rest || distance(this.rest.at, event) >= SLACK) this.awaitRest(event);
  }

  private awaitRest(at: Point): void {
    clearTimeout(this.rest?.timer);
    const unfold = (): void => {
      if (this.picked && view.loose) showAimed(view.loose, view.loose.end, true);
      this.rest = undefined;
    };
    this.rest = { at, timer: setTimeout(unfold, REST_MS) };
  }
}

export function watchWiring(surface: Surface): void {
  const { area, connections, container } = surface;
  const wiring = new Wiring(surface);
  connections.addPreset(() => wiring);
  area.addPipe((signal) => {
    if (signal.type === 'pointermove') wiring.follow(signal.data.event, signal.data.position);
    return signal;
  });
  container.addEventListener('pointercancel', () => wiring.cancel());
  container.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || !wiring.getPickedSocket()) return;
    event.preventDefault();
    wiring.cancel();
  });
}
