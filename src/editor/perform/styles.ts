import { css } from 'lit';

export const performStyles = css`
  :host {
    height: 100%;
    overflow: auto;
    font-size: var(--text-l);
    --control-height: 44px;
    --thumb-size: 28px;
    --face-height: clamp(120px, 15vh, 200px);
  }
  .page {
    min-height: 100%;
    max-width: 1500px;
    margin: auto;
    padding: clamp(12px, 1.8vw, 28px);
    gap: 14px;
  }
  h2 {
    font-size: var(--text-xl);
  }
  h3 {
    margin-top: 6px;
    color: var(--text);
    font-size: var(--text-l);
    font-weight: 500;
    letter-spacing: 0;
    text-transform: none;
  }
  .grid {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, var(--least, 280px)), 1fr));
    gap: 14px;
  }
  .top {
    flex-wrap: wrap;
    gap: 10px 12px;
  }
  .words {
    flex: 1 1 36em;
  }
  .gallery {
    color: var(--text-soft);
    font-size: var(--text-m);
    --control-height: 34px;
  }
  /* As many columns as share the cards evenly among the fewest rows. */
  .controls {
    --most: 1;
    --columns: round(up, var(--count) / round(up, var(--count) / var(--most)));
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
  }
  @media (width > 560px) {
    .controls {
      --most: 2;
    }
  }
  @media (width > 800px) {
    .controls {
      --most: 3;
    }
  }
  @media (width > 1010px) {
    .controls {
      --most: 4;
    }
  }
  @media (width > 1400px) {
    .controls {
      --most: 5;
    }
  }
  .plots {
    flex: 1;
    --least: max(380px, 34%);
  }
  .thirds {
    --least: max(290px, 26%);
  }
  .card {
    gap: 8px;
    min-width: 0;
    padding: 6px 16px 14px;
    border: 1px solid var(--line);
    border-radius: 14px;
    background: var(--panel);
  }
  .keyboard,
  .cues,
  .comment {
    grid-column: 1 / -1;
    padding-top: 14px;
  }
  .keyboard {
    padding-bottom: 6px;
  }
  :is(.keyboard, .comment, .cues) h3 {
    display: none;
  }
  .pad {
    --face-height: clamp(240px, 36vh, 420px);
  }
  .grid:has(.pad) .bars {
    --face-height: calc(clamp(240px, 36vh, 420px) - 19px);
  }
  tb-live-plot {
    flex: 1 0 160px;
  }
  .empty {
    margin: auto;
    max-width: 30em;
    text-align: center;
  }
`;
