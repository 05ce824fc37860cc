// Runs the open patch's cue lists: from their nodes, their faces and the keys.
import { SkipBack, SkipForward } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { Store } from '../../browser/store.ts';
import type { Seconds } from '../../dsp/core/units.ts';
import type { CueStep } from '../../engine/compile/cue-list.ts';
import { CueRunner } from '../../engine/compile/cue-runner.ts';
import { player, workspace } from '../state/app.ts';
import { addCommands } from '../state/commands.ts';
import { isTyping } from '../widgets/gestures.ts';
import { performMode } from './mode.ts';

const KEYS: Readonly<Record<string, CueStep | undefined>> = { PageDown: 'next', PageUp: 'back' };

class Cues extends Store {
  /** The latest step. */
  last: { readonly node: string; readonly glide: Seconds } | undefined;
  private runner = new CueRunner(library);
  private opened = 0;

  find(node: string): ReturnType<CueRunner['find']> {
    if (this.opened !== workspace.opened) [this.runner, this.last] = [new CueRunner(library), undefined];
    this.opened = workspace.opened;
    return this.runner.find(workspace.patch, node);
  }

  step(node: string, step: CueStep): void {
    const taken = this.find(node) && this.runner.step(workspace.patch, node, step);
    if (!taken) return;
    this.last = { node, glide: taken.glide };
    // A run of cues is one step of undo, or a looping list would push every real edit out of the history.
    workspace.editWhole(() => taken.patch, { glide: taken.glide || undefined, gesture: `cues ${node}` });
    this.changed();
  }
}

export const cues = new Cues();

const isCues = (id: string): boolean =>
  player.graph.nodes.some((node) => node.id === id && library.get(node.type)?.face === 'cues');

/** The keys work the outermost list. */
const keyedList = (): string | undefined =>
  player.graph.nodes
    .filter(({ type }) => library.get(type)?.face === 'cues')
    .map(({ id }) => id)
    .sort((a, b) => a.split('/').length - b.split('/').length)[0];

/** On stage a page-turning pedal must not move the slider that was touched last, so this comes before it. */
function takeKey(event: KeyboardEvent): void {
  const step = KEYS[event.key];
  const list = step && performMode.isOn ? keyedList() : undefined;
  if (!step || !list || event.ctrlKey || event.metaKey || event.altKey) return;
  const isInDialog = event.composedPath().some((target) => target instanceof HTMLDialogElement);
  if (isInDialog || (isTyping(event) && event.composedPath()[0] instanceof HTMLTextAreaElement)) return;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) cues.step(list, step);
}

export function startCues(): void {
  const { onReport } = player;
  player.onReport = (report) => {
    if (report.type === 'send' && isCues(report.node)) cues.step(report.node, report.message as CueStep);
    else onReport(report);
  };
  const stepping = (step: CueStep) => ({
    group: 'Sound' as const,
    enabled: () => keyedList() !== undefined,
    run: () => cues.step(keyedList() ?? '', step),
  });
  addCommands(
    { id: 'sound.nextCue', title: 'Next cue', icon: SkipForward, keys: ['PageDown'], ...stepping('next') },
    { id: 'sound.backCue', title: 'Previous cue', icon: SkipBack, keys: ['PageUp'], ...stepping('back') },
  );
  addEventListener('keydown', takeKey, { capture: true });
}
