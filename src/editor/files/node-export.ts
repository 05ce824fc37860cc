// Takes what nodes make, and whole subpatches, into the library or out to files.
import { css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Download, LibraryBig } from 'lucide';
import { download } from '../../browser/storage/download.ts';
import { fileTitles } from '../../browser/storage/file-titles.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { writeAsset } from '../../formats/assets.ts';
import type { PatchNode } from '../../patch/patch.ts';
import { UserError } from '../../patch/user-error.ts';
import { autosave } from '../autosave/autosave.ts';
import { icon } from '../icon.ts';
import { assets, notices } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { askName } from '../widgets/name-dialog.ts';
import { PRODUCT_STORES, type Product, productOf } from './results.ts';

const QUESTION = { heading: 'Keep in library', verb: 'Keep' };

const announce = (name: string): void => notices.inform(`"${name}" is in the library.`);

export const canExport = (node: PatchNode | undefined): boolean => Boolean(productOf(node)?.results.length);

export const canKeep = (node: PatchNode | undefined): boolean => Boolean(node?.patch) || canExport(node);

/** The button may be a frame behind. */
function currentProduct(node: PatchNode): Product {
  const product = productOf(node) as Product;
  if (product.obstacle) throw new UserError(product.obstacle);
  return product;
}

const namedResults = ({ results }: Product, name: string): [string, Asset][] =>
  results.map(([outlet, asset]) => [results.length > 1 ? `${name} ${outlet}` : name, asset]);

/** It is kept as a patch that holds just its box, with its label and settings. */
async function keepSubpatch(node: PatchNode): Promise<void> {
  const known = node.label ?? node.patch?.title;
  const title = known ?? (await askName({ ...QUESTION, suggestion: node.id }));
  if (title === undefined) return;
  const box = { ...node, ...(!known && { label: title }), x: 0, y: 0 };
  await autosave.adopt({ title, nodes: [box], cables: [] }, title, 'subpatch');
  announce(title);
}

export async function keepInLibrary(node: PatchNode): Promise<void> {
  if (node.patch) return keepSubpatch(node);
  const product = currentProduct(node);
  const name = await askName({ ...QUESTION, suggestion: product.name, note: product.note });
  if (name === undefined) return;
  for (const [title, asset] of namedResults(product, name))
    announce(fileTitles.of(await assets.addAsset(title, asset)));
}

export function exportResults(node: PatchNode): void {
  const product = currentProduct(node);
  for (const [name, asset] of namedResults(product, product.name)) {
    const { bytes, extension } = writeAsset(asset);
    download(name + extension, bytes);
  }
  if (product.note) notices.warn(product.note);
}

/** The buttons that keep a visible node's result or subpatch. It is empty for any other node. */
@customElement('tb-node-export')
@watches(...PRODUCT_STORES)
export class NodeExport extends Component {
  static override styles = css`
    :host {
      display: contents;
    }
    .stack {
      gap: 4px;
    }
  `;

  @property({ attribute: false }) node!: PatchNode;

  override render(): unknown {
    const { node } = this;
    const product = productOf(node);
    if (!product && !node.patch) return nothing;
    const obstacle = product?.obstacle;
    return html`<div class="stack">
      <div class="row">
        <button class="grow" ?disabled=${Boolean(obstacle)} @click=${() => notices.attempt(() => keepInLibrary(node))}>${icon(LibraryBig)}Keep in library</button>
        <button ?hidden=${!product} ?disabled=${Boolean(obstacle)} @click=${() => notices.attempt(() => exportResults(node))}>${icon(Download)}Export</button>
      </div>
      <p class="hint" ?hidden=${!obstacle && !product?.note}>${obstacle ?? product?.note}</p>
    </div>`;
  }
}
