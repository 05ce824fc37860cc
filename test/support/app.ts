import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { fileServer } from '../../src/cli/server.ts';
import { APP_FOLDER } from '../../src/node/paths.ts';
import { findChromium } from './chromium.ts';

/** `microphone` is the path of a WAV file to use as one. */
export function startChromium({ microphone = undefined, args = [] } = {}) {
  const fakeMicrophone = [
    '--use-fake-ui-for-media-stream',
    '--use-fake-device-for-media-stream',
    `--use-file-for-fake-audio-capture=${microphone}`,
  ];
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic', '--disable-gpu', ...(microphone ? fakeMicrophone : []), ...args],
  });
}

/** A page in a fresh profile, with its first patch open. Uncaught errors gather in `page.errors`. */
export async function openEditor(browser, address, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    serviceWorkers: 'block',
    ...options,
  });
  const page = Object.assign(await context.newPage(), { errors: [] });
  page.on('pageerror', (error) => page.errors.push(error.message));
  await page.goto(address);
  await page.waitForFunction(() => window.timbrel?.workspace.opened > 0);
  return page;
}

/** Serves the built app and starts a browser. */
export async function startApp(settings = {}) {
  const server = fileServer(APP_FOLDER).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const browser = await startChromium(settings);
  return {
    url,
    server,
    browser,
    open: ({ address = url, ...options } = {}) => openEditor(browser, address, options),
    async close() {
      await browser.close();
      server.close();
    },
  };
}

export const patchIn = (page) => page.evaluate(() => window.timbrel.workspace.patch);

export const openIn = (page, patch) =>
  page.evaluate((opened) => window.timbrel.workspace.open(opened), patch);

export async function pressPlay(page) {
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await page.waitForFunction(() => window.timbrel.player.isPlaying);
}

/** The worklet's real output over the next 32768 samples, about 0.7 s. */
export async function listen(page) {
  const { samples, sampleRate } = await page.evaluate(async () => {
    const { context, output } = window.timbrel.player;
    const tap = new AnalyserNode(context, { fftSize: 32768 });
    output.connect(tap);
    const end = context.currentTime + tap.fftSize / context.sampleRate + 0.05;
    while (context.currentTime < end) await new Promise((resolve) => setTimeout(resolve, 20));
    const heard = new Float32Array(tap.fftSize);
    tap.getFloatTimeDomainData(heard);
    output.disconnect(tap);
    return { samples: [...heard], sampleRate: context.sampleRate };
  });
  return { samples: Float32Array.from(samples), sampleRate };
}

const TAP = `registerProcessor('tap', class extends AudioWorkletProcessor {
  process([[left]]) {
    if (left) this.port.postMessage(left);
    return true;
  }
});`;

/** Presses Play once the assets are ready, and gives the output from its first sample. The page needs `bypassCSP`. */
export async function playFromStart(page, seconds) {
  await page.evaluate(
    async ([length, code]) => {
      await window.timbrel.player.shown.ready();
      const { addModule } = Worklet.prototype;
      Worklet.prototype.addModule = async function (url) {
        await addModule.call(this, URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
        await addModule.call(this, url);
      };
      const { connect } = AudioNode.prototype;
      window.firstSound = new Promise((resolve) => {
        AudioWorkletNode.prototype.connect = function (target) {
          const { context } = this;
          const tap = new AudioWorkletNode(context, 'tap');
          const samples = [];
          tap.port.onmessage = ({ data }) => {
            if (samples.push(...data) < (length + 1) * context.sampleRate) return;
            tap.port.close();
            resolve({ samples, sampleRate: context.sampleRate });
          };
          connect.call(connect.call(this, tap), context.destination);
          return connect.call(this, target);
        };
      });
    },
    [seconds, TAP],
  );
  await pressPlay(page);
  const { samples, sampleRate } = await page.evaluate(() => window.firstSound);
  return { samples: Float32Array.from(samples), sampleRate };
}
