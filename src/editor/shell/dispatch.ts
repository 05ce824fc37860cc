// Runs commands, from menus and from keys.
import { notices, typing } from '../state/app.ts';
import { type Command, commands } from '../state/commands.ts';
import { focusedElement, isTextField, isTyping } from '../widgets/gestures.ts';
import { isShortcut } from './shortcuts.ts';

export const GROUPS: readonly Command['group'][] = ['File', 'Edit', 'Arrange', 'View', 'Sound', 'Help'];

export const commandsIn = (group: Command['group']): Command[] =>
  [...commands.values()].filter((command) => command.group === group);

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

export async function runCommand(id: string): Promise<void> {
  const command = commands.get(id);
  if (command && isEnabled(command)) await notices.attempt(() => command.run());
}

/** After a click, Space is for playing; after Tab, it presses the focused button, as everywhere. */
let focusCameByKey = false;

/** A field whose text the patch has taken has nothing of its own to undo. The browser would change only the field. */
const isSettled = (field: EventTarget): boolean =>
  field instanceof Element && field.hasAttribute('data-edits-patch') && !typing.isIn(field);

function belongsToFocus(event: KeyboardEvent): boolean {
  const path = event.composedPath().filter((target) => target instanceof Element);
  const hasMod = event.ctrlKey || event.metaKey;
  if (path.some((element) => element.matches('dialog, [role=menu]'))) return true;
  if (isTyping(event)) return !hasMod || !(isSettled(path[0]) ? /^[sopkzy]$/i : /^[sopk]$/i).test(event.key);
  if (hasMod) return false;
  if (path[0]?.matches('select')) return event.key !== ' ' || focusCameByKey;
  const isPressable = path[0]?.matches('button, input, summary, a');
  return Boolean(isPressable) && (event.key === 'Enter' || (event.key === ' ' && focusCameByKey));
}

function dispatch(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.isComposing || belongsToFocus(event)) return;
  const command = [...commands.values()].find(
    (candidate) => candidate.keys?.some((shortcut) => isShortcut(event, shortcut)) && isEnabled(candidate),
  );
  if (!command) return;
  event.preventDefault();
  // Holding a key may undo or nudge again and again, but must not make anything flicker on and off.
  const repeats = command.group === 'Edit' || command.group === 'Arrange' || /zoom/i.test(command.id);
  if (repeats || !event.repeat) void runCommand(command.id);
}

/** The browser keeps one history for all fields, and would undo in one that the user has long left. */
function refuseStrayUndo(event: InputEvent): void {
  const [field] = event.composedPath();
  if (event.inputType.startsWith('history') && (isSettled(field) || field !== focusedElement()))
    event.preventDefault();
}

/** A drag on the canvas or a slider leaves the focus where it is, so the field would keep its text and the keys. */
function leaveField(event: PointerEvent): void {
  const focused = focusedElement();
  const path = event.composedPath();
  const isOnPatch = path.some(
    (part) => part instanceof Element && part.matches('tb-canvas, tb-slider, tb-face'),
  );
  // The canvas ends the typing in its own fields.
  const isOnCanvas = (focused?.getRootNode() as ShadowRoot | undefined)?.host?.localName === 'tb-canvas';
  if (isOnPatch && isTextField(focused) && !isOnCanvas && !path.includes(focused)) focused.blur();
}

export function listenForShortcuts(): void {
  const note = (event: Event): void => {
    if (!(event instanceof KeyboardEvent)) focusCameByKey = false;
    else if (/^(Tab|Arrow)/.test(event.key)) focusCameByKey = true;
  };
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, note, { capture: true });
  addEventListener('keydown', dispatch);
  addEventListener('beforeinput', refuseStrayUndo);
  addEventListener('pointerdown', leaveField, { capture: true });
}
