import type { ReactiveElement } from 'lit';
import type { Store } from '../../browser/store.ts';

/** Decorates an element's class. It redraws whenever one of the stores changes, for as long as it is on the page. */
export function watches(...stores: Store[]): (type: Pick<typeof ReactiveElement, 'addInitializer'>) => void {
  return (type) =>
    type.addInitializer((host) => {
      let stops: (() => void)[] = [];
      host.addController({
        hostConnected() {
          stops = stores.map((store) => store.subscribe(() => host.requestUpdate()));
          host.requestUpdate();
        },
        hostDisconnected() {
          for (const stop of stops) stop();
        },
      });
    });
}
