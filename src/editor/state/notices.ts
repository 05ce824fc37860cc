import { Store } from '../../browser/store.ts';
import { messageOf } from '../../patch/user-error.ts';

export interface Notice {
  readonly tone: 'info' | 'warning' | 'error';
  readonly text: string;
  readonly action?: { readonly title: string; run(): unknown };
}

/** Plain messages for the user, which never block the patch. */
export class Notices extends Store {
  shown: readonly Notice[] = [];

  post(notice: Notice): void {
    this.shown = [...this.shown.filter(({ text }) => text !== notice.text), notice];
    this.changed();
  }

  inform(text: string): void {
    this.post({ tone: 'info', text });
  }

  warn(text: string): void {
    this.post({ tone: 'warning', text });
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
    this.changed();
  }

  /** Runs an action, and posts its failure. */
  async attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.post({ tone: 'error', text: messageOf(error) });
    }
  }
}
