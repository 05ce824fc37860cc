import type { DirectiveResult } from 'lit/directive.js';
import { guard } from 'lit/directives/guard.js';
import { createElement, type IconNode } from 'lucide';

const ATTRIBUTES = {
  width: '1.15em',
  height: '1.15em',
  'aria-hidden': 'true',
  class: 'icon',
  // Another shape is a new element, and a click that began on the old one would be lost.
  'pointer-events': 'none',
};

/** A decorative icon in the colour and size of the text around it. It is made once, since a new one means a layout. */
export const icon = (shape: IconNode): DirectiveResult =>
  guard([shape], () => createElement(shape, ATTRIBUTES));
