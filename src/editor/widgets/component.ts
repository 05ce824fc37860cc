import { type CSSResultGroup, type CSSResultOrNative, LitElement } from 'lit';
import { baseStyles } from './styles.ts';

export type Unsubscribe = () => void;

/** An element of the panels and dialogs. Its own styles come after the shared ones. */
export class Component extends LitElement {
  private subscriptions: Unsubscribe[] = [];

  protected static override finalizeStyles(styles: CSSResultGroup = []): CSSResultOrNative[] {
    return LitElement.finalizeStyles([baseStyles, styles]);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resubscribe();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resubscribe();
  }

  /** Starts what the element follows while it is on the page. */
  protected subscribe?(): Unsubscribe[];

  /** Ends the subscriptions, and makes them afresh if the element is on the page. */
  protected resubscribe(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    if (this.isConnected && this.subscribe) this.subscriptions = this.subscribe();
  }

  /** Focuses a part of the element, once any pending change is drawn. */
  protected async focusPart(selector: string, options?: FocusOptions): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(selector)?.focus(options);
  }
}
