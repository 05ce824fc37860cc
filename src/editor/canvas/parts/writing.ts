import { html, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { addressOf } from '../../../patch/address.ts';
import { setParam, updateNode, withField } from '../../../patch/edits.ts';
import { renamePort } from '../../../patch/subpatches.ts';
import { notices, typing, workspace } from '../../state/app.ts';
import { keepFromCanvas } from '../../widgets/gestures.ts';
import { goToBox } from '../focus.ts';
import { type Box, commentText, isComment, isPortNode } from '../layout/box.ts';
import { view } from '../view.ts';

function takeFocus(field: Element | undefined): void {
  if (!(field instanceof HTMLTextAreaElement)) return;
  queueMicrotask(() => {
    field.focus();
    field.select();
  });
}

const isPortName = ({ shape }: Box): boolean => isPortNode(shape) && workspace.path.length > 0;

/** Keeps the text, and gives the id that the box has now. */
function keep(box: Box, text: string): string {
  const { id, shape } = box;
  const { path } = workspace;
  if (isComment(shape)) workspace.edit((patch) => setParam(patch, addressOf(id, 'text'), text));
  else if (!isPortName(box))
    workspace.edit((patch) => updateNode(patch, id, (node) => withField(node, 'label', text)));
  else
    void notices.attempt(() =>
      workspace.editAt(path.slice(0, -1), (outer) => renamePort(outer, path[path.length - 1], id, text)),
    );
  return view.scene.boxes.has(id) ? id : text;
}

/** Writes a comment, a port's name or a label in place. Enter keeps it and Escape does not. */
export function writingField(box: Box): TemplateResult {
  const { id, node, shape } = box;
  const comment = isComment(shape);
  const old = comment ? commentText(node, shape) : isPortName(box) ? id : (node.label ?? '');
  const finish = (text: string): string => {
    if (view.writing !== id) return id;
    view.set({ writing: undefined });
    const kept = text === old ? id : keep(box, text);
    typing.end();
    return kept;
  };
  const typed = (event: Event): string => (event.target as HTMLTextAreaElement).value.trim();
  const onKey = (event: KeyboardEvent): void => {
    event.stopPropagation();
    const keeps = event.key === 'Enter' && !(comment && event.shiftKey) && !event.isComposing;
    if (!keeps && event.key !== 'Escape') return;
    event.preventDefault();
    goToBox(finish(keeps ? typed(event) : old));
  };
  return html`<textarea
    ${ref(takeFocus)}
    rows="1"
    aria-label=${comment ? 'Comment' : 'Name'}
    placeholder=${node.type}
    .value=${old}
    @input=${(event: Event) => typing.note(event, (text) => isPortName(box) || keep(box, text.trim()))}
    @keydown=${onKey}
    @blur=${(event: Event) => finish(typed(event))}
    ${keepFromCanvas}
  ></textarea>`;
}
