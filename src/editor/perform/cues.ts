// Shows the cues that the engine takes, and steps its lists from their faces and the keys.
import { SkipBack, SkipForward } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { Store } from '../../browser/store.ts';
import type { Seconds } from '../../dsp/core/units.ts';
import { type CueList, cueListAt } from '../../engine/compile/cue-list.ts';
import { depthOf } from '../../engine/compile/ids.ts';
import type { CueStep } from '../../engine/nodes/node.ts';
import { player, workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';
import { isInDialog } from '../widgets/gestures.ts';
import { performMode } from './mode.ts';

const KEYS: Readonly<Record<string, CueStep | undefined>> = { PageDown: 'next', PageUp: 'back' };

class Cues extends Store {
  /** The latest step. */
  last: { readonly node: string; readonly glide: Seconds } | undefined;

  find(node: string): { list: CueList; place: number } | undefined {
    const list = cueListAt(workspace.patch, node, library);
    return list && { list, place: player.shown.cues.places.get(node) ?? 0 };
  }

  step(node: string, step: CueStep): void {
    player.shown.stepCues(node, step);
  }
}

export const cues = new Cues();

/** The keys work the outermost list. */
const keyedList = (): string | undefined =>
  [...player.shown.cues.places.keys()].sort((a, b) => depthOf(a) - depthOf(b))[0];

/** On stage a page-turning pedal must not move the slider that was touched last, so this comes before it. */
function takeKey(event: KeyboardEvent): void {
  const step = KEYS[event.key];
  const list = step && performMode.isOn ? keyedList() : undefined;
  if (!step || !list || event.ctrlKey || event.metaKey || event.altKey) return;
  if (isInDialog(event) || event.composedPath()[0] instanceof HTMLTextAreaElement) return;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) cues.step(list, step);
}

export function startCues(): void {
  player.cued.subscribe(({ node, glide, edit, opened }) => {
    if (opened === workspace.opened) cues.last = { node, glide };
    workspace.follow(opened, edit, glide || undefined);
    cues.changed();
  });
  const stepping = (step: CueStep) => ({
    enabled: () => keyedList() !== undefined,
    run: () => cues.step(keyedList() ?? '', step),
  });
  addCommands(
    'Sound',
    { id: 'sound.nextCue', title: 'Next cue', icon: SkipForward, keys: ['PageDown'], ...stepping('next') },
    { id: 'sound.backCue', title: 'Previous cue', icon: SkipBack, keys: ['PageUp'], ...stepping('back') },
  );
  addEventListener('keydown', takeKey, { capture: true });
}
