import { css } from 'lit';
import { toolStyles } from '../widgets/styles.ts';

export const lessonStyles = [
  toolStyles,
  css`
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
    button.entry {
      justify-content: flex-start;
      width: 100%;
      padding: 5px 8px;
      text-align: left;
      white-space: normal;
      overflow-wrap: anywhere;
    }
  `,
];

/** A `body` that scrolls, above a `foot` of buttons. */
export const frameStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .body {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
  }
  .body > * {
    flex: none;
  }
  .foot {
    padding: 8px 16px 8px 8px;
    border-top: 1px solid var(--line);
  }
`;
