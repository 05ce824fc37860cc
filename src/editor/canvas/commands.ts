import {
  AlignHorizontalSpaceBetween,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalSpaceBetween,
  BetweenHorizontalStart,
  Cable,
  ChevronsUpDown,
  ClipboardPaste,
  Copy,
  CopyPlus,
  CornerLeftUp,
  FolderOpen,
  Group,
  Headphones,
  Maximize,
  PencilLine,
  Plus,
  PowerOff,
  Replace,
  Scan,
  Scissors,
  SquareArrowOutUpRight,
  SquareDashedMousePointer,
  Trash2,
  Ungroup,
  Unplug,
  Workflow,
  ZoomIn,
  ZoomOut,
} from 'lucide';
import { library } from '../../../nodes/index.ts';
import { isShortcut } from '../shell/shortcuts.ts';
import { notices, workspace } from '../state/app.ts';
import { addCommands, type Command, commands } from '../state/commands.ts';
import { cablesInHand, portInHand, signalInHand, toggleSolo, unplug } from './actions/cables.ts';
import { copySelection, cutSelection, duplicateSelection, pasteClipboard } from './actions/clipboard.ts';
import {
  moveTo,
  onlySelected,
  removeSelection,
  selectedBoxes,
  toggleBypass,
  toggleUnfolded,
} from './actions/nodes.ts';
import { askForNode, askToInsert, askToRetype, askToWire } from './actions/questions.ts';
import {
  enter,
  expose,
  foldSelection,
  leaveHelp,
  leaveTo,
  selectedHolders,
  unfoldSelection,
} from './actions/subpatches.ts';
import { fitPatch, page } from './focus.ts';
import { aligned, spread } from './layout/align.ts';
import { arrange } from './layout/arrange.ts';
import { type Box, isPortNode } from './layout/box.ts';
import type { Port } from './layout/ports.ts';
import type { Wire } from './layout/scene.ts';
import { selectNodes, view } from './view.ts';

const ZOOM_STEP = 1.25;

type Row = readonly [
  id: string,
  title: string,
  icon: Command['icon'],
  keys: readonly string[],
  enabled: () => unknown,
  run: () => unknown,
];

/** None of them acts on a canvas that is out of view, or in the middle of a drag. */
function addCanvasCommands(group: Command['group'], rows: readonly Row[]): void {
  for (const [id, title, icon, keys, enabled, run] of rows) {
    const isReady = (): boolean => Boolean(page.canvas && !view.shift && !view.loose && enabled());
    addCommands(group, { id, title, icon, keys, enabled: isReady, run });
  }
}

const always = (): boolean => true;
const atLeast = (count: number) => (): boolean => workspace.selection.size >= count;
const one = (): Box => onlySelected() as Box;
const portToWire = (): Port | undefined =>
  portInHand() ?? onlySelected()?.ports.output[0] ?? onlySelected()?.ports.input[0];
const portToExpose = (): Port | undefined =>
  workspace.path.length > 0 && portToWire()?.kind !== 'unknown' ? portToWire() : undefined;
const zoomBy = (factor: number): void => page.canvas?.camera.zoomBy(factor);

const leave = (): void => (workspace.path.length > 0 ? leaveTo(workspace.path.length - 1) : leaveHelp());

function tidy(): void {
  const { selection } = workspace;
  workspace.edit((patch) => arrange(patch, library, selection.size > 1 ? selection : undefined));
  if (selection.size <= 1) fitPatch();
}

// biome-ignore format: a table reads best with one command to a line
addCanvasCommands('Edit', [
  ['new-node', 'New node…', Plus, ['N'], always, askForNode],
  ['wire', 'Wire to…', Cable, ['W'], portToWire, () => askToWire(portToWire() as Port)],
  ['insert', 'Put a node into the cable…', BetweenHorizontalStart, ['I'], () => view.selectedWire, () => askToInsert(view.selectedWire as Wire)],
  ['retype', 'Change into…', Replace, [], onlySelected, () => askToRetype(one())],
  ['rename', 'Rename', PencilLine, ['F2'], onlySelected, () => view.set({ writing: one().id })],
  ['cut', 'Cut', Scissors, ['Mod+X'], atLeast(1), cutSelection],
  ['copy', 'Copy', Copy, ['Mod+C'], atLeast(1), copySelection],
  ['paste', 'Paste', ClipboardPaste, ['Mod+V'], always, pasteClipboard],
  ['duplicate', 'Duplicate', CopyPlus, ['Mod+D'], atLeast(1), duplicateSelection],
  ['delete', 'Delete', Trash2, ['Delete', 'Backspace'], () => atLeast(1)() || view.selectedWire, removeSelection],
  ['unplug', 'Unplug', Unplug, [], () => cablesInHand().length, () => unplug(cablesInHand())],
  ['bypass', 'Bypass', PowerOff, ['B'], atLeast(1), toggleBypass],
  ['select-all', 'Select all', SquareDashedMousePointer, ['Mod+A'], always, () => selectNodes(view.scene.boxes.keys())],
]);

// biome-ignore format: a table reads best with one command to a line
addCanvasCommands('Arrange', [
  ['arrange', 'Tidy up', Workflow, ['Shift+T'], () => view.scene.boxes.size > 1, tidy],
  ['align-left', 'Align left edges', AlignStartVertical, ['Shift+L'], atLeast(2), () => moveTo(aligned(selectedBoxes(), 'x'))],
  ['align-top', 'Align tops', AlignStartHorizontal, ['Shift+A'], atLeast(2), () => moveTo(aligned(selectedBoxes(), 'y'))],
  ['spread-across', 'Space evenly across', AlignHorizontalSpaceBetween, [], atLeast(2), () => moveTo(spread(selectedBoxes(), 'x'))],
  ['spread-down', 'Space evenly down', AlignVerticalSpaceBetween, [], atLeast(2), () => moveTo(spread(selectedBoxes(), 'y'))],
  ['fold', 'Fold into a subpatch', Group, ['Mod+G'], () => selectedBoxes().some((box) => !isPortNode(box.shape)), foldSelection],
  ['unfold', 'Unfold the subpatch', Ungroup, ['Mod+Shift+G'], () => selectedHolders().length, unfoldSelection],
  ['expose', 'Expose on the subpatch', SquareArrowOutUpRight, ['E'], portToExpose, () => expose(portToExpose() as Port)],
]);

// biome-ignore format: a table reads best with one command to a line
addCanvasCommands('View', [
  ['open-subpatch', 'Open the subpatch', FolderOpen, [], () => onlySelected()?.node.patch, () => enter(one())],
  ['leave-subpatch', 'Leave the subpatch or help', CornerLeftUp, ['Escape'], () => workspace.path.length || workspace.home, leave],
  ['all-ports', 'Show or hide unused ports', ChevronsUpDown, ['U'], atLeast(1), () => toggleUnfolded(workspace.selection)],
  ['zoom-in', 'Zoom in', ZoomIn, ['=', '+'], always, () => zoomBy(ZOOM_STEP)],
  ['zoom-out', 'Zoom out', ZoomOut, ['-'], always, () => zoomBy(1 / ZOOM_STEP)],
  ['zoom-actual', 'Actual size', Scan, ['1'], always, () => zoomBy(1 / (page.canvas?.camera.pose.k ?? 1))],
  ['zoom-fit', 'Zoom to fit', Maximize, ['0'], always, fitPatch],
]);

addCanvasCommands('Sound', [
  ['solo', 'Listen alone', Headphones, ['Shift+S'], () => signalInHand() ?? view.soloed, toggleSolo],
]);

/** What each of these needs. A menu greys them out, but a key would do nothing without a word. */
const NEEDS = {
  fold: 'Select the boxes to fold first. An inlet or outlet cannot be folded.',
  unfold: 'Select a subpatch to unfold it.',
  expose: 'To expose a port, go into a subpatch and point at the port.',
  insert: 'Select a cable to put a node into it.',
  solo: 'To hear a signal alone, point at its cable or select its box.',
};

export function explainIdleKey(event: KeyboardEvent): void {
  if (view.shift || view.loose) return;
  for (const [id, text] of Object.entries(NEEDS)) {
    const { keys = [], enabled } = commands.get(id) as Command;
    if (!keys.some((shortcut) => isShortcut(event, shortcut)) || enabled?.()) continue;
    event.preventDefault();
    notices.inform(text);
  }
}
