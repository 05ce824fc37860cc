import { performMode } from '../perform/mode.ts';
import { player } from '../state/app.ts';

/** A visitor who does not press Play still gets the copy, once the page has been idle this long. */
const IDLE_MS = 10_000;
const AFTER_SOUND_MS = 2000;

/** Has the service worker copy the site, but not while the first sound needs the connection. */
export function copySiteWhenIdle(): void {
  if (import.meta.env.DEV || performMode.isEmbedded) return;
  const register = async (): Promise<void> => {
    stopWatching();
    try {
      await navigator.serviceWorker.register('service-worker.js');
    } catch {
      // Where storage is blocked, or the page is not secure, the site works as long as there is a connection.
    }
  };
  let timer = setTimeout(register, IDLE_MS);
  const stopWatching = player.subscribe(() => {
    if (!player.isPlaying) return;
    stopWatching();
    clearTimeout(timer);
    timer = setTimeout(register, AFTER_SOUND_MS);
  });
}
