import { html } from 'lit';
import { until } from 'lit/directives/until.js';
import { GraduationCap } from 'lucide';
import { frameNodes, highlightNodes } from '../canvas/index.ts';
import { readAddress } from '../files/address.ts';
import { performMode } from '../perform/mode.ts';
import { panels } from '../shell/panels.ts';
import { player, workspace } from '../state/app.ts';
import { tutor } from './tutor.ts';

const PANEL = 'lesson';
const NO_PANEL = html`<p class="soft" style="padding: 0 16px">The lessons could not be fetched. Check the connection, and reload the page.</p>`;

/** The panel brings Markdown and TeX with it, so it is fetched only when it is first opened. */
let loaded: Promise<unknown> | undefined;
const loadPanel = (): Promise<unknown> =>
  import('./panel.ts').then(
    () => html`<tb-lesson-panel></tb-lesson-panel>`,
    () => NO_PANEL,
  );

/** Call it after the autosave has started, which must hear of a new patch first. */
export function startLessons(): void {
  panels.add({
    id: PANEL,
    title: 'Lesson',
    icon: GraduationCap,
    width: 372,
    render() {
      loaded ??= loadPanel();
      return html`${until(loaded)}`;
    },
  });
  tutor.start();
  showEachLesson();
  pointAtNodes();
}

/** A lesson opens with its panel, in the room that the inspector gives up until another patch is opened. */
function showEachLesson(): void {
  let [shown, newest] = [0, 0];
  workspace.subscribe(() => {
    if (shown === workspace.opened) return;
    shown = workspace.opened;
    const isTaught = tutor.steps.length > 0 && !performMode.isEmbedded && !readAddress().performs;
    const isNew = shown > newest;
    newest = Math.max(newest, shown);
    // It begins in silence, since it says what to listen for before it plays.
    if (isTaught && isNew) player.stop();
    panels.lendInspectorsRoom(isTaught);
    if (isTaught) panels.show(PANEL);
  });
}

function pointAtNodes(): void {
  let lit = '';
  tutor.subscribe(() => {
    const isShown = panels.open?.id === PANEL && workspace.path.length === 0;
    const ids = (isShown && tutor.step?.nodes) || [];
    if (ids.join() === lit) return;
    lit = ids.join();
    highlightNodes(ids);
    // The first step leaves the whole patch in view.
    if (!tutor.isEditing && tutor.at > 0) frameNodes(ids);
  });
}
