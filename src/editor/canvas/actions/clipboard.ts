import { library } from '../../../../nodes/index.ts';
import { fragmentOf, paste } from '../../../patch/fragments.ts';
import type { Patch } from '../../../patch/patch.ts';
import { shiftNodes } from '../../../patch/positions.ts';
import { printPatch } from '../../../patch/text.ts';
import { messageOf } from '../../../patch/user-error.ts';
import { isShortcut, showShortcut } from '../../shell/shortcuts.ts';
import { notices, workspace } from '../../state/app.ts';
import { isInDialog, isTyping } from '../../widgets/gestures.ts';
import { focusBox, middlePlace, page, pointerPlace, revealNodes } from '../focus.ts';
import { freePlace } from '../layout/align.ts';
import { boxesOf } from '../layout/box.ts';
import { around, overlap, type Point } from '../layout/geometry.ts';
import { readPasted } from '../pasted.ts';
import { announce, selectNodes, view } from '../view.ts';
import { editVisible, removeSelection } from './nodes.ts';

/** Offered where the browser keeps its clipboard from the page. */
let lastCopied = '';
let isMiddleUp = false;

const selected = (): Patch => fragmentOf(workspace.visible, workspace.selection);

/** Adds the fragment at a place, or else where it was, moved down until it covers nothing. */
function addFragment(fragment: Patch, place?: Point): void {
  const count = fragment.nodes.length;
  if (count === 0) return;
  const bounds = around(boxesOf(fragment, library));
  const { x, y } = freePlace({ ...bounds, ...place }, [...view.scene.boxes.values()]);
  const all = new Set(fragment.nodes.map((node) => node.id));
  editVisible((patch) => paste(patch, shiftNodes(fragment, all, { x: x - bounds.x, y: y - bounds.y })));
  const ids = workspace.visible.nodes.slice(-count).map((node) => node.id);
  selectNodes(ids);
  revealNodes(ids);
  focusBox(ids[0]);
  announce(`Added ${ids.join(', ')}.`);
}

export const duplicateSelection = (): void => addFragment(selected());

function pasteFragment(fragment: Patch): void {
  const bounds = around(boxesOf(fragment, library));
  const isInView = page.canvas && overlap(page.canvas.camera.seen, bounds);
  const { x, y } = middlePlace();
  const centred = { x: x - bounds.width / 2, y: y - bounds.height / 2 };
  addFragment(fragment, pointerPlace() ?? (isInView ? undefined : centred));
}

function pasteText(text: string): void {
  try {
    pasteFragment(readPasted(text));
  } catch (error) {
    notices.warn(messageOf(error));
  }
}

function copiedText(): string {
  lastCopied = printPatch(selected());
  announce('Copied.');
  return lastCopied;
}

/** The older way to write to the clipboard, which needs a gesture but no permission. */
function copyByEvent(text: string): boolean {
  const write = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('copy', write, { capture: true });
  const isCopied = document.execCommand('copy');
  removeEventListener('copy', write, { capture: true });
  return isCopied;
}

export async function copySelection(): Promise<void> {
  const text = copiedText();
  try {
    if (!copyByEvent(text)) await navigator.clipboard.writeText(text);
  } catch {
    const keys = showShortcut('Mod+C');
    notices.warn(`The browser does not let a menu write to the clipboard. ${keys} does.`);
  }
}

export async function cutSelection(): Promise<void> {
  const copied = copySelection();
  removeSelection();
  await copied;
}

/** Only a menu needs permission to read the clipboard. Without it, what was copied here may not be the latest copy. */
export async function pasteClipboard(): Promise<void> {
  const text = await navigator.clipboard?.readText().catch(() => undefined);
  if (text !== undefined) return pasteText(text);
  notices.post({
    tone: 'info',
    text: `The browser does not let a menu read the clipboard. Press ${showShortcut('Mod+V')} to paste.`,
    ...(lastCopied && { action: { title: 'Paste my last boxes', run: () => pasteText(lastCopied) } }),
  });
}

/** A field or a dialog has its own use for the clipboard. */
const isForCanvas = (event: Event): boolean =>
  Boolean(page.canvas) && !isMiddleUp && !isTyping(event) && !isInDialog(event);

function onClipboard(event: ClipboardEvent): void {
  const { type, clipboardData } = event;
  if (!clipboardData || clipboardData.files.length > 0 || !isForCanvas(event) || view.shift || view.loose)
    return;
  const isCopyingWords =
    !page.canvas?.element.matches(':focus-within') && Boolean(getSelection()?.toString());
  if (type !== 'paste' && (workspace.selection.size === 0 || isCopyingWords)) return;
  event.preventDefault();
  if (type === 'paste') pasteText(clipboardData.getData('text/plain'));
  else clipboardData.setData('text/plain', copiedText());
  if (type === 'cut') removeSelection();
}

/** The browser's own copy, cut and paste need no permission, so their keys never reach the commands. */
export function watchClipboard(signal: AbortSignal): void {
  const leaveToBrowser = (event: KeyboardEvent): void => {
    if (['Mod+C', 'Mod+X', 'Mod+V'].some((keys) => isShortcut(event, keys))) event.stopPropagation();
  };
  // On Linux the middle button pastes as it is let go, but here it pans.
  const ignoreMiddlePaste = ({ button }: PointerEvent): void => {
    isMiddleUp = button === 1;
    setTimeout(() => {
      isMiddleUp = false;
    });
  };
  document.addEventListener('keydown', leaveToBrowser, { signal });
  document.addEventListener('pointerup', ignoreMiddlePaste, { signal, capture: true });
  for (const type of ['copy', 'cut', 'paste'] as const)
    document.addEventListener(type, onClipboard, { signal });
}
