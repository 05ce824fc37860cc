import { LitElement } from 'lit';

/** An element that draws into the canvas's own tree, which holds its styles. */
export class CanvasPart extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}
