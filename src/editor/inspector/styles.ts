import { css } from 'lit';
import { toolStyles } from '../widgets/styles.ts';

export const inspectorStyles = [
  toolStyles,
  css`
    .part {
      display: flex;
      flex-direction: column;
      gap: 8px;
      padding: 14px 16px 16px;
    }
    .part + .part {
      border-top: 1px solid var(--line);
    }
    /* Text that can be changed where it stands. */
    .plain {
      margin: 0 -7px;
      padding: 3px 6px;
      min-height: 0;
    }
    .plain:not(:hover, :focus) {
      border-color: transparent;
      background: none;
    }
    .title {
      margin-bottom: -6px;
      font-size: var(--text-l);
      font-weight: 620;
    }
    p {
      overflow-wrap: anywhere;
    }
  `,
];
