import { clamp } from '../../../dsp/core/units.ts';
import type { Surface } from '../surface.ts';
import { view } from '../view.ts';

/** In pixels: how near the edge it begins, and the most that it moves in a frame. */
const [REACH, FASTEST] = [16, 14];

const push = (at: number, low: number, high: number): number =>
  clamp(Math.max(0, low + REACH - at) - Math.max(0, at - high + REACH), -FASTEST, FASTEST);

/** A box, cable or marquee that is dragged to the edge of the canvas takes the view along. */
export function watchEdges({ container, camera, signal }: Surface): void {
  let latest: PointerEvent | undefined;
  let isWatching = false;
  function step(): void {
    isWatching = Boolean(view.shift || view.marquee || (view.loose && !view.question));
    if (!isWatching || !latest) return;
    requestAnimationFrame(step);
    const { left, right, top, bottom } = container.getBoundingClientRect();
    const by = { x: push(latest.x, left, right), y: push(latest.y, top, bottom) };
    if (!(by.x || by.y)) return;
    camera.panBy(by);
    // The pointer now lies over another place in the patch.
    container.dispatchEvent(new PointerEvent('pointermove', latest));
  }
  addEventListener(
    'pointermove',
    (event) => {
      latest = event;
      if (!isWatching && event.buttons) step();
    },
    { signal },
  );
}
