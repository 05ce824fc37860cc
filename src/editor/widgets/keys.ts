import { css, html, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { ChevronLeft, ChevronRight, Keyboard } from 'lucide';
import { clamp, lerp } from '../../dsp/core/units.ts';
import type { Note } from '../../engine/nodes/stream-types.ts';
import { icon } from '../icon.ts';
import { Component, type Unsubscribe } from './component.ts';
import { isTyping, keepFromCanvas } from './gestures.ts';
import { cssText } from './styles.ts';

/** The computer's keys by their place, as on a QWERTY keyboard, from C upwards. */
const LETTERS = [...'AWSEDFTGYHUJKOLP'];
const OCTAVE_KEYS: Readonly<Record<string, number | undefined>> = { KeyZ: -1, KeyX: 1 };
/** Where each key of an octave starts, in widths of a white key. */
const PLACES = [0, 0.65, 1, 1.75, 2, 3, 3.62, 4, 4.7, 5, 5.78, 6];
const TYPED_VELOCITY = 0.7;

const placeOf = (step: number): number => 7 * Math.floor(step / 12) + PLACES[step % 12];

/** A piano for the pointer, for fingers and for the computer's keys. Lower on a key is louder. */
@customElement('tb-keys')
export class Keys extends Component {
  static override styles = css`
    .piano {
      position: relative;
      height: var(--face-height, 58px);
      touch-action: none;
      user-select: none;
      cursor: pointer;
    }
    .key {
      position: absolute;
      display: flex;
      align-items: flex-end;
      justify-content: center;
      height: 100%;
      padding-bottom: 0.3em;
      border: 1px solid var(--line-strong);
      border-radius: 0 0 4px 4px;
      background: var(--key-white);
      color: var(--key-black);
      font-size: 0.75em;
    }
    .black {
      z-index: 1;
      height: 60%;
      border-color: var(--key-black);
      background: var(--key-black);
      color: var(--key-white);
    }
    .down {
      background: var(--bright);
      color: var(--on-bright);
    }
    .row {
      gap: 2px;
      margin-top: 4px;
    }
    @media (hover: none) {
      .key {
        font-size: 0;
      }
      [aria-pressed] {
        display: none;
      }
    }
    :host(:not([large])) .row {
      font-size: var(--text-s);
      --control-height: 24px;
    }
  `;

  @property({ type: Boolean, reflect: true }) large = false;
  @property({ attribute: false }) send: (note: Note) => void = () => {};
  @state() private octave = 4;
  /** Whether the letters play notes, in place of their shortcuts. */
  @state() private isTypable = false;
  /** The key that each pointer or letter holds down. */
  private readonly held = new Map<number | string, number>();

  protected override subscribe(): Unsubscribe[] {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    addEventListener('keydown', (event) => this.type(event), options);
    addEventListener('keyup', ({ code }) => this.hold(code), options);
    addEventListener('resize', () => this.requestUpdate(), options);
    addEventListener('blur', () => this.releaseAll(), { signal: options.signal });
    return [() => listening.abort(), () => this.releaseAll()];
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('large')) this.isTypable = this.large;
  }

  override render(): TemplateResult {
    const count = this.keyCount;
    const width = 100 / (placeOf(count - 1) + 1);
    const down = new Set(this.held.values());
    const key = (step: number): TemplateResult => {
      const black = !Number.isInteger(placeOf(step));
      const place = {
        left: `${placeOf(step) * width}%`,
        width: black ? `${0.6 * width}%` : `calc(${width}% + 1px)`,
      };
      return html`<div class=${classMap({ key: true, black, down: down.has(this.lowest + step) })} data-step=${step} .style=${cssText(place)}>${this.isTypable ? LETTERS[step] : ''}</div>`;
    };
    const lift = ({ pointerId }: PointerEvent): void => this.hold(pointerId);
    return html`<div ${keepFromCanvas}>
      <div class="piano" role="img" aria-label="Piano keys from C${this.octave}" @pointerdown=${this.touch} @pointermove=${this.touch} @lostpointercapture=${lift}>
        ${Array.from({ length: count }, (_, step) => key(step))}
      </div>
      <div class="row">
        <button class="quiet icon-only" aria-label="Octave down" title="Octave down (Z)" @click=${() => this.shift(-1)}>${icon(ChevronLeft)}</button>
        <span class="soft">C${this.octave}</span>
        <button class="quiet icon-only" aria-label="Octave up" title="Octave up (X)" @click=${() => this.shift(1)}>${icon(ChevronRight)}</button>
        <span class="grow"></span>
        <button class="quiet" aria-pressed=${this.isTypable} title="Play with the computer's keys, from A"
          @click=${() => {
            this.isTypable = !this.isTypable;
          }}>${icon(Keyboard)} Type to play</button>
      </div>
    </div>`;
  }

  /** As many as a finger can tell apart. */
  private get keyCount(): number {
    if (!this.large) return 17;
    return innerWidth < 640 ? 13 : innerWidth < 1200 ? 25 : 37;
  }

  private get lowest(): number {
    return 12 * (this.octave + 1);
  }

  private shift(octaves: number): void {
    this.octave = clamp(this.octave + octaves, 0, 7);
  }

  /** Moves a finger to a key, or lifts it. A note ends when the last finger leaves it. */
  private hold(finger: number | string, key?: number, value = TYPED_VELOCITY): void {
    const before = this.held.get(finger);
    if (before === key) return;
    const isHeld = (other: number): boolean => [...this.held.values()].includes(other);
    this.held.delete(finger);
    if (key !== undefined && !isHeld(key)) this.send({ action: 'on', key, value, channel: 1 });
    if (key !== undefined) this.held.set(finger, key);
    if (before !== undefined && !isHeld(before))
      this.send({ action: 'off', key: before, value: 0, channel: 1 });
    this.requestUpdate();
  }

  private releaseAll(): void {
    for (const finger of [...this.held.keys()]) this.hold(finger);
  }

  private touch(event: PointerEvent): void {
    const piano = event.currentTarget as HTMLElement;
    if (event.type === 'pointerdown' && event.button === 0) piano.setPointerCapture(event.pointerId);
    if (!piano.hasPointerCapture(event.pointerId)) return;
    const key = this.shadowRoot?.elementFromPoint(event.clientX, event.clientY);
    if (!(key instanceof HTMLElement && key.dataset.step)) return;
    const { top, height } = key.getBoundingClientRect();
    const velocity = lerp(0.3, 1, clamp((event.clientY - top) / height, 0, 1));
    this.hold(event.pointerId, this.lowest + Number(key.dataset.step), velocity);
  }

  private type(event: KeyboardEvent): void {
    if (!this.isTypable || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const step = LETTERS.findIndex((letter) => event.code === `Key${letter}`);
    const octaves = OCTAVE_KEYS[event.code];
    if (step < 0 && !octaves) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.repeat) return;
    if (octaves) this.shift(octaves);
    else this.hold(event.code, this.lowest + step);
  }
}
