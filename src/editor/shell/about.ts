import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { version } from '../../../package.json';
import type { FactoryEntry } from '../../formats/factory.ts';
import { Component } from '../widgets/component.ts';
import { logo } from './logo.ts';

const PAPERS = [
  ['Perceptual Synthesis Engine: An Audio-Driven Timbre Generator', 'Tristan Jehan, 2001'],
  ['Synthesis of Timbral Families by Warped Linear Prediction', 'Paul Lansky and Kenneth Steiglitz, 1981'],
  [
    'Dispersive and Pitch-Synchronous Processing of Sounds',
    'Gianpaolo Evangelista and Sergio Cavaliere, 1998',
  ],
  ['Towards Non-Linear Resynthesis of Instrumental Sounds', 'R. Kronland-Martinet and Ph. Guillemain, 1993'],
  [
    'Prototyping and Interpolation of Multiple Musical Timbres Using Principal Component-Based Synthesis',
    'Gregory J. Sandell and William L. Martens, 1992',
  ],
];

@customElement('tb-about')
export class About extends Component {
  static override styles = css`
    :host {
      display: grid;
      gap: 12px;
    }
    svg {
      width: 48px;
      height: 48px;
      margin-right: 6px;
      color: var(--accent);
    }
    h3 {
      margin-top: 10px;
    }
    ul.stack {
      gap: 8px;
    }
  `;

  @property({ attribute: false }) factory: readonly FactoryEntry[] = [];

  override render(): TemplateResult {
    const credits = [...new Set(this.factory.map(({ credit }) => credit))].map((credit) => [
      [...new Set(this.factory.filter((entry) => entry.credit === credit).map(({ title }) => title))].join(
        ', ',
      ),
      credit,
    ]);
    const list = (entries: readonly string[][]): TemplateResult =>
      html`<ul class="stack">${entries.map(([title, source]) => html`<li><p>${title}</p><p class="hint">${source}</p></li>`)}</ul>`;
    return html`<div class="row">
        ${logo}
        <div>
          <p>A node patcher for sound analysis and resynthesis. </p>
          <p class="hint">Version ${version}, under the MIT licence.</p>
        </div>
      </div>
      <h3>The papers</h3>
      ${list(PAPERS)}
      <h3>Factory sounds and models</h3>
      ${list(credits)}
      <p class="hint">
        The recordings were cut, joined and analysed for Timbrel, under the
        <a href="https://creativecommons.org/licenses/by/3.0/" target="_blank" rel="noreferrer">CC BY 3.0 licence</a>.
      </p>
      <h3>Software and type</h3>
      <p class="hint">
        The typeface is Inter and the icons are Lucide. MP3 is decoded by mpg123, under the LGPL 2.1.
        <a href="licences.txt" target="_blank">Read the licences of all that ships with Timbrel</a>.
      </p>`;
  }
}
