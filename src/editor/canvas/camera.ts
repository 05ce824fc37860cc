import { type Area, Drag, Zoom } from 'rete-area-plugin';
import { clamp } from '../../dsp/core/units.ts';
import { bottomOf, centreOf, type Point, type Rect, rightOf } from './layout/geometry.ts';

export const [LEAST_ZOOM, MOST_ZOOM] = [0.05, 2.5];
const MOST_FITTED_ZOOM = 1.15;
const MARGIN = 28;
const WHEEL_LINE = 24;

export interface Pose extends Point {
  readonly k: number;
}

/** Rete's pinch, with a wheel that scrolls as in Max. A trackpad's pinch arrives as Ctrl and the wheel. */
class Pinch extends Zoom {
  constructor(private readonly camera: Camera) {
    super(0);
  }

  /** Rete would not hear of a finger that comes down on a box. One on a control is playing it. */
  override initialize(...settings: Parameters<Zoom['initialize']>): void {
    super.initialize(...settings);
    const onPress = (event: PointerEvent): void => {
      if (!(event.target as Element).closest('tb-face')) this.down(event);
    };
    this.container.removeEventListener('pointerdown', this.down);
    this.container.addEventListener('pointerdown', onPress, { capture: true });
  }

  protected override dblclick = (): void => {};

  protected override wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    if (event.ctrlKey || event.metaKey) this.camera.zoomBy(Math.exp(-clamp(y, -20, 20) / 100), event);
    else if (event.shiftKey) this.camera.panBy({ x: -(x || y), y: 0 });
    else this.camera.panBy({ x: -x, y: -y });
  };
}

/** With a mouse, a plain drag of the background is a marquee. */
export const isPanning = (event: PointerEvent): boolean =>
  event.pointerType === 'touch' || event.button === 1 || (event.button === 0 && event.altKey);

/** Which part of the patch is in view. */
export class Camera {
  /** The pose that last showed the whole patch. */
  fitted: Pose | undefined;
  private frame = new DOMRect();
  private readonly pinch = new Pinch(this);

  constructor(
    private readonly area: Area,
    private readonly container: HTMLElement,
  ) {
    area.setZoomHandler(this.pinch);
    area.setDragHandler(new Drag({ down: isPanning, move: () => true }));
    this.measure();
  }

  get pose(): Pose {
    return { ...this.area.transform };
  }

  /** Whether it still shows what was last fitted, and so should fit again when the window changes. */
  get isFitted(): boolean {
    const { fitted, pose } = this;
    return fitted?.x === pose.x && fitted.y === pose.y && fitted.k === pose.k;
  }

  get isPinching(): boolean {
    return this.pinch.isTranslating();
  }

  /** In the patch's coordinates. */
  get seen(): Rect {
    const { x, y, k } = this.area.transform;
    return { x: -x / k, y: -y / k, width: this.frame.width / k, height: this.frame.height / k };
  }

  measure(): void {
    this.frame = this.container.getBoundingClientRect();
  }

  toPatch({ x, y }: Point): Point {
    const { left, top } = this.container.getBoundingClientRect();
    const pose = this.area.transform;
    return { x: (x - left - pose.x) / pose.k, y: (y - top - pose.y) / pose.k };
  }

  /** In pixels from the canvas's corner. */
  toCanvas({ x, y }: Point): Point {
    const pose = this.area.transform;
    return { x: x * pose.k + pose.x, y: y * pose.k + pose.y };
  }

  /** Rete moves a moment later; the pose is set at once, so that what follows can count on it. */
  moveTo(pose: Pose): void {
    Object.assign(this.area.transform, pose);
    void this.area.translate(pose.x, pose.y);
  }

  panBy(by: Point): void {
    const { x, y, k } = this.pose;
    this.moveTo({ x: x + by.x, y: y + by.y, k });
  }

  /** Keeps a point of the window still, or else the middle. */
  zoomBy(factor: number, client?: Point): void {
    const pivot = client ? this.toPatch(client) : centreOf(this.seen);
    const { x, y } = this.toCanvas(pivot);
    const k = clamp(this.pose.k * factor, LEAST_ZOOM, MOST_ZOOM);
    this.moveTo({ x: x - pivot.x * k, y: y - pivot.y * k, k });
  }

  zoomToFit(rect: Rect): number {
    const { width, height } = this.frame;
    return Math.min((width - 2 * MARGIN) / rect.width, (height - 4 * MARGIN) / rect.height);
  }

  fit(rect: Rect, mostZoom = MOST_FITTED_ZOOM): void {
    const { width, height } = this.frame;
    const k = clamp(this.zoomToFit(rect), LEAST_ZOOM, mostZoom);
    const { x, y } = centreOf(rect);
    this.moveTo({ x: Math.round(width / 2 - x * k), y: Math.round(height / 2 - y * k), k });
  }

  /** Moves as little as will bring it into view. */
  reveal(rect: Rect): void {
    const { seen } = this;
    const { k } = this.pose;
    const margin = MARGIN / k;
    if (rect.width + 2 * margin > seen.width || rect.height + 2 * margin > seen.height) {
      this.fit(rect, k);
      return;
    }
    const push = (before: number, after: number): number =>
      k * (before > 0 ? before + margin : after > 0 ? -after - margin : 0);
    const x = push(seen.x - rect.x, rightOf(rect) - rightOf(seen));
    const y = push(seen.y - rect.y, bottomOf(rect) - bottomOf(seen));
    if (x || y) this.panBy({ x, y });
  }
}
