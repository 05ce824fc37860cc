import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { fileServer } from '../../src/cli/server.ts';
import { APP_FOLDER } from '../../src/node/paths.ts';
import { listen, pressPlay, startApp } from '../support/app.ts';
import { folderWith } from '../support/command.ts';
import { bounced, soundOf, untilOpen } from '../support/files.ts';
import { peak } from '../support/signals.ts';

const FIRST_SOUND_BYTES = 850e3;

let app;
beforeAll(async () => {
  app = await startApp();
});
afterAll(() => app.close());

async function playAndHear(page) {
  await pressPlay(page);
  await expect.poll(async () => peak((await listen(page)).samples)).toBeGreaterThan(0.01);
}

test('from a sub-path, a first visit is light, keeps to its policy, and is enough to work offline', async () => {
  const { at } = folderWith();
  cpSync(APP_FOLDER, at('some/where'), { recursive: true });
  const server = fileServer(at('.')).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  // Everything from the service worker's script on is the copy for later.
  let firstVisit;
  server.prependListener('request', (request) => {
    if (request.url.endsWith('service-worker.js'))
      firstVisit ??= sockets.reduce((sum, { bytesWritten }) => sum + bytesWritten, 0);
    // As any static host does.
    request.url = request.url.replace(/\/$/, '/index.html');
  });

  const context = await app.browser.newContext();
  const page = await context.newPage();
  const complaints = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  const address = `http://127.0.0.1:${server.address().port}/some/where/`;
  await page.goto(address);
  await untilOpen(page);
  await playAndHear(page);
  await page.evaluate(async () => void (await navigator.serviceWorker.ready));
  console.log(`First visit: ${Math.round(firstVisit / 1000)} kB`);
  expect(firstVisit).toBeLessThan(FIRST_SOUND_BYTES);
  expect(complaints).toEqual([]);

  const inlineScriptRuns = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
    return window.ran === true;
  });
  expect(inlineScriptRuns).toBe(false);
  expect(await page.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content')).toContain(
    "connect-src 'self'",
  );

  server.close();
  server.closeAllConnections();
  await page.close();
  const offline = await context.newPage();
  await offline.goto(address);
  await untilOpen(offline);
  await playAndHear(offline);
  // The first visit never loaded the bouncing worker.
  expect(peak(soundOf(await bounced(offline, 1)).channels[0])).toBeGreaterThan(0.01);
});
