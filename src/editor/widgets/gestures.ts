import { ref } from 'lit/directives/ref.js';
import { clamp } from '../../dsp/core/units.ts';
import { workspace } from '../state/app.ts';

const stop = (event: Event): void => event.stopPropagation();

/** For a control on a box: `<button ${keepFromCanvas}>` is used without dragging or opening the box. */
export const keepFromCanvas = ref((element) => {
  for (const type of ['pointerdown', 'dblclick']) element?.addEventListener(type, stop);
});

/** Right and up, for each arrow key. */
export const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Follows a press as shares of the pressed element from its bottom left. Its end ends the step of undo. */
export function drag(press: PointerEvent, move: (across: number, up: number) => void): void {
  if (press.button !== 0) return;
  const element = press.currentTarget as HTMLElement;
  const done = new AbortController();
  const follow = ({ clientX, clientY, pointerId }: PointerEvent): void => {
    const { left, bottom, width, height } = element.getBoundingClientRect();
    if (pointerId === press.pointerId)
      move(clamp((clientX - left) / width, 0, 1), clamp((bottom - clientY) / height, 0, 1));
  };
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', follow, { signal: done.signal });
  element.addEventListener(
    'lostpointercapture',
    () => {
      done.abort();
      workspace.endGesture();
    },
    { once: true },
  );
  follow(press);
}

export function isTextField(target: EventTarget | null): target is HTMLElement {
  if (target instanceof HTMLInputElement)
    return !['range', 'checkbox', 'radio', 'button'].includes(target.type);
  return target instanceof HTMLTextAreaElement || (target instanceof HTMLElement && target.isContentEditable);
}

/** It may lie inside any number of shadow roots. */
export function focusedElement(): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

/** Whether the key is going into a field of text. */
export const isTyping = (event: Event): boolean => isTextField(event.composedPath()[0]);

export const isInDialog = (event: Event): boolean =>
  event.composedPath().some((target) => target instanceof HTMLDialogElement);

/** Keeps the keys that work a focused control from also reaching the canvas or the shortcuts. */
export function keepOwnKeys(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.key === 'Escape' || event.key === 'Tab') return;
  if (isTyping(event) || /^(Arrow|Page|Home|End|Enter)/.test(event.key)) event.stopPropagation();
}
