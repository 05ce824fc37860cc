import { html, nothing, svg, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import type { WireAppearance } from '../appearance.ts';
import { middleOf } from '../layout/routing.ts';
import { wireName } from './names.ts';
import { CanvasPart } from './part.ts';

/** Two strokes, one on the other, give each kind of cable its pattern. */
export const strokes = (path: string): TemplateResult =>
  svg`<path class="under" d=${path} /><path class="over" d=${path} />`;

@customElement('tb-cable')
export class CableElement extends CanvasPart {
  @property({ attribute: false }) appearance!: WireAppearance;

  override render(): TemplateResult {
    const { wire, route, selected, receiving, soloed, delayed } = this.appearance;
    const tag = [delayed && '1 block late', soloed && 'solo'].filter(Boolean).join(', ');
    const middle = tag && middleOf(route);
    return html`<svg
        class="cable ${classMap({ selected, receiving, soloed })}"
        data-kind=${wire.to.kind === 'unknown' ? 'unknown' : wire.from.kind}
        data-cable-id=${wire.id}
        role="img"
        aria-label=${[wireName(wire), tag].filter(Boolean).join(', ')}
        tabindex=${selected ? 0 : -1}
      >
        <path class="halo" d=${route.path} />${strokes(route.path)}
      </svg>
      ${
        middle
          ? html`<span class="tag" aria-hidden="true" data-kind=${wire.from.kind}
              style="left: ${middle.x}px; top: ${middle.y}px">${tag}</span>`
          : nothing
      }`;
  }
}
