import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { CircleCheck } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { helpPatchOf } from '../../engine/nodes/reference.ts';
import type { Patch } from '../../patch/patch.ts';
import { autosave } from '../autosave/autosave.ts';
import { openHelp } from '../help/help.ts';
import { icon } from '../icon.ts';
import { COURSE, openLesson } from '../lessons/course.ts';
import { lessonProgress } from '../lessons/progress.ts';
import { loadShipped, shippedNameOf } from '../state/shipped.ts';
import { browserStyles, closeAnd, searchField } from '../widgets/browsing.ts';
import { Component } from '../widgets/component.ts';
import { showDialog } from '../widgets/dialog.ts';
import { thumbnail, thumbnailStyles } from './thumbnail.ts';
import { byTopic, type Exhibit, matches, type Topic } from './topics.ts';

// All in this one module, which is fetched with the gallery, and not as a request for each.
const patches = import.meta.glob<Patch>('../../../patches/**/*.timbrel.json', {
  eager: true,
  import: 'default',
});
const EXHIBITS = Object.entries(patches).map(
  ([path, patch]): Exhibit => ({ name: shippedNameOf(path), patch }),
);

async function open(name: string): Promise<void> {
  const type = [...library.keys()].find((type) => helpPatchOf(type, library) === name);
  if (type) await openHelp(type);
  else if (COURSE.includes(name)) await openLesson(name);
  else autosave.open(await loadShipped(name));
}

function progressOf({ name, patch }: Exhibit): unknown {
  if (!patch.lesson) return nothing;
  const { done, total } = lessonProgress(name) ?? { done: 0, total: patch.lesson.steps.length };
  if (done >= total) return html`<span class="progress row hint good">${icon(CircleCheck)}Done</span>`;
  return html`<span class="progress row hint">
    <span class="track grow"><span style="width: ${(100 * done) / total}%"></span></span>${done ? `${done} of ` : ''}${total} steps
  </span>`;
}

/** Every shipped patch, by topic. */
@customElement('tb-gallery')
export class Gallery extends Component {
  static override styles = [
    browserStyles,
    thumbnailStyles,
    css`
      .main {
        position: relative;
        gap: 30px;
      }
      section.stack {
        gap: 2px;
      }
      h3 {
        color: var(--text);
        font-size: var(--text-l);
        font-weight: 620;
        letter-spacing: 0;
        text-transform: none;
      }
      ul {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(216px, 1fr));
        gap: 12px;
        margin: 10px 0 2px;
      }
      .card {
        flex-direction: column;
        align-items: stretch;
        justify-content: flex-start;
        gap: 3px;
        width: 100%;
        height: 100%;
        padding: 0 0 11px;
        overflow: hidden;
        border-radius: var(--radius);
        font-weight: 400;
        text-align: left;
        white-space: normal;
        outline-offset: -2px;
      }
      .card:hover:enabled {
        border-color: var(--fill);
        background: var(--box);
      }
      .card > :not(svg) {
        padding: 0 12px;
      }
      .progress {
        margin-top: auto;
        min-height: 24px;
      }
      .progress.good {
        gap: 5px;
      }
      .track,
      .track span {
        display: block;
        height: 4px;
        border-radius: 2px;
        background: var(--line);
      }
      .track span {
        background: var(--fill);
      }
      b {
        margin-top: 8px;
        font-weight: 600;
      }
    `,
  ];

  @state() private search = '';
  /** The folder of the topic at the top of the view. */
  @state() private current: string | undefined;
  @query('.main') private main!: HTMLElement;

  override focus(): void {
    void this.focusPart('input');
  }

  override render(): TemplateResult {
    const topics = byTopic(EXHIBITS.filter((exhibit) => matches(exhibit, this.search)));
    const current = topics.find(({ folder }) => folder === this.current) ?? topics[0];
    const link = (topic: Topic): TemplateResult =>
      html`<button class="quiet" aria-current=${topic === current} @click=${() => this.goTo(topic)}>
        ${topic.title}<span class="hint">${topic.exhibits.length}</span>
      </button>`;
    return html`<div class="side">
        ${searchField('Search the gallery', (search) => Object.assign(this, { search }))}
        <nav aria-label="Topics">${topics.map(link)}</nav>
      </div>
      <div class="main stack" @scroll=${this.follow}>
        ${guard([this.search], () => topics.map((topic) => this.topic(topic)))}
        ${topics.length === 0 ? html`<p class="soft" role="status">No patch matches "${this.search}".</p>` : nothing}
      </div>`;
  }

  private topic({ folder, title, about, exhibits }: Topic): TemplateResult {
    const card = ({ name, patch }: Exhibit): TemplateResult =>
      html`<li><button class="card" data-patch=${name} @click=${() => closeAnd(this, () => open(name))}>
        ${folder === 'help' ? nothing : guard([patch], () => thumbnail(patch))}
        <b>${patch.title}</b><span class="hint">${patch.about}</span>${progressOf({ name, patch })}
      </button></li>`;
    return html`<section class="stack" id=${folder} aria-label=${title}>
      <h3>${title}</h3><p class="soft">${about}</p><ul>${exhibits.map(card)}</ul>
    </section>`;
  }

  private goTo({ folder }: Topic): void {
    const section = this.main.querySelector(`#${folder}`) as HTMLElement;
    this.main.scrollTop = section.offsetTop;
    section.querySelector('button')?.focus({ preventScroll: true });
  }

  private follow(): void {
    const sections = [...this.main.querySelectorAll('section')];
    this.current = sections.findLast(({ offsetTop }) => offsetTop < this.main.scrollTop + 100)?.id;
  }
}

export function showGallery(): void {
  showDialog('Gallery', html`${Object.assign(new Gallery(), { autofocus: true })}`, 'full');
}
