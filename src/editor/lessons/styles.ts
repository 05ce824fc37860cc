import { css } from 'lit';
import { toolStyles } from '../widgets/styles.ts';

export const lessonStyles = [
  toolStyles,
  css`
    :host {
      display: block;
    }
    ol {
      margin: 0;
      padding: 0;
      list-style: none;
    }
    .problem {
      color: var(--danger);
      font-size: var(--text-s);
      overflow-wrap: anywhere;
    }
    .card {
      display: flex;
      flex-direction: column;
      gap: 8px;
      padding: 10px 12px;
      border: 1px solid var(--line);
      border-radius: var(--radius);
      background: var(--box);
    }
    .wrap {
      flex-wrap: wrap;
      gap: 6px;
    }
    .field {
      display: grid;
      gap: 3px;
      grid-template-columns: minmax(0, 1fr);
    }
    .field > span {
      color: var(--text-soft);
      font-size: var(--text-s);
    }
    button.entry {
      justify-content: flex-start;
      width: 100%;
      padding: 5px 8px;
      text-align: left;
      white-space: normal;
      overflow-wrap: anywhere;
    }
    .good {
      color: var(--good);
    }
  `,
];
