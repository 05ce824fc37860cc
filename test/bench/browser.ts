import { openPatch } from '../../src/node/patch-files.ts';
import { openIn } from '../support/app.ts';

export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

/** Opens a patch, or a shipped patch by name, and waits until its assets are loaded and its jobs done. */
export async function openReady(page, patch) {
  await openIn(page, typeof patch === 'string' ? openPatch(patch).patch : patch);
  await page.evaluate(() => {
    const { resolver, graph } = window.timbrel.player;
    return resolver.resolve(graph);
  });
}

export const dropoutsIn = (page) => page.evaluate(() => window.timbrel.player.dropouts);

/** Starts an audio context that plays one of the browser's own oscillators, and gives a count of its dropouts. */
export async function idleContext(app) {
  const page = await app.browser.newPage();
  await page.mouse.click(1, 1);
  await page.evaluate(() => {
    window.idle = new AudioContext({ latencyHint: 'interactive' });
    const tone = new OscillatorNode(window.idle);
    tone.connect(window.idle.destination);
    tone.start();
  });
  await page.waitForFunction(() => window.idle.currentTime > 0);
  return () => page.evaluate(() => window.idle.playbackStats.underrunEvents);
}

/** Gives a function that finds the page's process, which has its workers and audio thread too, and has worked most. */
export async function rendererOf(app) {
  const system = await app.browser.newBrowserCDPSession();
  return async () => {
    const { processInfo } = await system.send('SystemInfo.getProcessInfo');
    return processInfo.filter(({ type }) => type === 'renderer').sort((a, b) => b.cpuTime - a.cpuTime)[0];
  };
}
