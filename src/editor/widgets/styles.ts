import { css } from 'lit';

/**
 * The styles of every `Component`. A button may be `primary`, `quiet` or `icon-only`; `row` and `stack` lay out,
 * `grow` fills a row, `soft` and `hint` are lesser text, and `good`, `warning` and `danger` colour it.
 */
export const baseStyles = css`
  :host {
    display: block;
  }
  *,
  *::before,
  *::after {
    box-sizing: border-box;
    scrollbar-width: thin;
    scrollbar-color: var(--line-strong) transparent;
  }
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--focus);
    outline-offset: 1px;
  }
  h1,
  h2,
  h3,
  p,
  ul,
  ol,
  dl,
  dd {
    margin: 0;
    padding: 0;
  }
  h2 {
    font-size: var(--text-l);
    font-weight: 620;
  }
  h3 {
    color: var(--text-soft);
    font-size: var(--text-xs);
    font-weight: 600;
    letter-spacing: 0.06em;
    text-transform: uppercase;
  }
  ul,
  ol {
    list-style: none;
  }
  a {
    color: var(--focus);
  }
  code {
    padding: 0 4px;
    border-radius: 4px;
    background: var(--hover);
    color: var(--text);
    font: inherit;
  }
  kbd {
    color: var(--text-soft);
    font: inherit;
    font-size: var(--text-s);
    white-space: nowrap;
  }
  .icon {
    flex: none;
  }
  .row {
    display: flex;
    align-items: center;
    gap: 8px;
  }
  label.row {
    justify-content: space-between;
  }
  .stack {
    display: flex;
    flex-direction: column;
    gap: 12px;
  }
  .grow {
    flex: 1;
    min-width: 0;
  }
  .clip {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .soft,
  .hint {
    color: var(--text-soft);
  }
  .hint {
    font-size: var(--text-s);
  }
  .good {
    color: var(--good);
  }
  .warning {
    color: var(--warning);
  }
  .danger {
    color: var(--danger);
  }
  button,
  input,
  select,
  textarea {
    min-height: var(--control-height);
    margin: 0;
    border: 1px solid var(--line);
    border-radius: var(--radius-s);
    color: inherit;
    font: inherit;
  }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    padding: 0 11px;
    background: var(--box);
    font-weight: 500;
    white-space: nowrap;
    cursor: pointer;
    touch-action: manipulation;
  }
  button.quiet {
    border-color: transparent;
    background: none;
  }
  button:hover:enabled {
    background: var(--hover);
  }
  button.icon-only {
    flex: none;
    width: var(--control-height);
    padding: 0;
    color: var(--text-soft);
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover:enabled {
    background: var(--accent-wash);
    color: var(--accent);
  }
  button.primary,
  button.primary:hover:enabled {
    border-color: transparent;
    background: var(--bright);
    color: var(--on-bright);
    font-weight: 620;
  }
  button.primary:hover:enabled {
    filter: brightness(1.08);
  }
  :disabled {
    opacity: 0.45;
    cursor: default;
  }
  input,
  select,
  textarea {
    min-width: 0;
    padding: 0 8px;
    background: var(--well);
  }
  textarea {
    padding: 6px 8px;
    resize: none;
    field-sizing: content;
  }
  select {
    --stroke: transparent 38%, var(--text-soft) 42% 58%, transparent 62%;
    padding-right: 26px;
    appearance: none;
    background:
      linear-gradient(45deg, var(--stroke)) right 14px center / 5px 5px no-repeat,
      linear-gradient(-45deg, var(--stroke)) right 9.5px center / 5px 5px no-repeat var(--well);
    text-overflow: ellipsis;
    cursor: pointer;
  }
  ::placeholder {
    color: var(--text-soft);
  }
  [aria-invalid='true'] {
    border-color: var(--danger);
    outline-color: var(--danger);
  }
  input[type='checkbox'] {
    flex: none;
    width: 2.3em;
    height: 1.35em;
    min-height: 0;
    padding: 0;
    appearance: none;
    border: 0;
    border-radius: 1em;
    background: radial-gradient(circle closest-side, var(--thumb) 72%, transparent 80%) left / 1.35em no-repeat
      var(--line-strong);
    cursor: pointer;
    transition: background-position 0.12s;
  }
  input[type='checkbox']:checked {
    background-color: var(--fill);
    background-position: right;
  }
  progress {
    width: 100%;
    height: 6px;
    accent-color: var(--fill);
  }
  @media (prefers-reduced-motion: reduce) {
    * {
      transition: none !important;
      animation: none !important;
    }
  }
`;

/** Small buttons beside a label, which stay faint until the pointer or the focus is near. */
export const toolStyles = css`
  button.tool {
    flex: none;
    width: 24px;
    min-height: 24px;
    padding: 0;
    border: 0;
    background: none;
    color: var(--text-soft);
    font-size: var(--text-s);
  }
  button.tool[aria-pressed='true'] {
    color: var(--accent);
  }
  @media (hover: hover) {
    :is(tb-param, tb-control):not(:hover, :focus-within) > .tool:not(.shown, [aria-pressed='true'], [aria-expanded='true']) {
      opacity: 0.45;
    }
  }
`;

/** For `.style=${…}`. Lit's `styleMap` starts by writing an attribute, which a strict security policy refuses. */
export const cssText = (styles: Readonly<Record<string, string>>): string =>
  Object.entries(styles)
    .map(([name, value]) => `${name}: ${value}`)
    .join('; ');
