import { Store } from '../../browser/store.ts';
import { findNode } from '../../patch/patch.ts';
import { UserError } from '../../patch/user-error.ts';
import { highlightNodes } from '../canvas/index.ts';
import { notices, workspace } from '../state/app.ts';
import { Destination, type Target } from './placing.ts';
import { receive } from './receiving.ts';

const MOST_FILES = 2000;

/** What is being dragged over the page. */
class Hover extends Store {
  /** Says what a drop would do. */
  hint: string | undefined;
  /** While an entry of the library is dragged: what a drop does. */
  carried: ((target: Target) => unknown) | undefined;
  private node: string | undefined;

  show(target?: Target): void {
    const node =
      target && new Destination(target).slots.length > 0
        ? findNode(workspace.visible, target.node ?? '')
        : undefined;
    const anywhere = this.carried
      ? 'Drop it on the patch, or on a box'
      : 'Drop a recording, model, MIDI file or patch';
    const hint = target && (node ? `Drop to give it to ${node.label ?? node.type}` : anywhere);
    if (hint === this.hint && node?.id === this.node) return;
    [this.hint, this.node] = [hint, node?.id];
    highlightNodes(node ? [node.id] : []);
    this.changed();
  }
}

export const hover = new Hover();

const isOverLibrary = (event: Event): boolean =>
  event.composedPath().some((element) => (element as Element).localName === 'tb-library');

function targetOf(event: DragEvent): Target {
  const path = event.composedPath().filter((element) => element instanceof HTMLElement);
  const isIn = (name: string): boolean => path.some((element) => element.localName === name);
  const box = path.find((element) => element.dataset.nodeId)?.dataset.nodeId;
  return {
    node: isIn('tb-node-inspector') ? [...workspace.selection][0] : box,
    point: isIn('tb-canvas') ? { x: event.clientX, y: event.clientY } : undefined,
  };
}

/** Every file in the entries and their folders, but for hidden ones and the manifest of an unzipped bundle. */
async function filesIn(entries: readonly FileSystemEntry[], found: File[] = []): Promise<File[]> {
  const inOrder = [...entries].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  for (const entry of inOrder) {
    if (entry.name.startsWith('.') || entry.name === 'bundle.json') continue;
    if (entry.isFile)
      found.push(await new Promise((...answer) => (entry as FileSystemFileEntry).file(...answer)));
    else await filesIn(await childrenOf(entry as FileSystemDirectoryEntry), found);
    if (found.length > MOST_FILES)
      throw new UserError(`That is too many files. The limit for one drop is ${MOST_FILES}.`);
  }
  return found;
}

async function childrenOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const children: FileSystemEntry[] = [];
  // They come a hundred at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...answer) => reader.readEntries(...answer));
    if (batch.length === 0) return children;
    children.push(...batch);
  }
}

async function filesOf(transfer: DataTransfer): Promise<File[]> {
  // The browser empties the transfer as soon as the event has been handled.
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const files = entries.some((entry) => entry.isDirectory) ? await filesIn(entries) : [...transfer.files];
  if (files.length === 0) throw new UserError('That folder is empty.');
  return files;
}

export function listenForDrops(): void {
  const isOurs = ({ dataTransfer }: DragEvent): boolean =>
    Boolean(hover.carried || dataTransfer?.types.includes('Files'));
  addEventListener('dragover', (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    hover.show(hover.carried && isOverLibrary(event) ? undefined : targetOf(event));
  });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || hover.show());
  addEventListener('dragend', () => {
    hover.carried = undefined;
    hover.show();
  });
  addEventListener('drop', (event) => {
    if (!isOurs(event)) return;
    // Left alone, the browser would leave the page to show the file.
    event.preventDefault();
    const { carried } = hover;
    const target = targetOf(event);
    hover.carried = undefined;
    hover.show();
    if (!carried) void notices.attempt(() => receive(filesOf(event.dataTransfer as DataTransfer), target));
    else if (!isOverLibrary(event)) void notices.attempt(() => carried(target));
  });
  addEventListener('paste', ({ clipboardData }) => {
    const [node] = workspace.selection;
    if (clipboardData?.files.length) void notices.attempt(() => receive(filesOf(clipboardData), { node }));
  });
}
