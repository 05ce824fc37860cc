// Playwright cannot drive a stock Firefox, so Puppeteer does, over WebDriver BiDi.
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { vi } from 'vitest';
import { fileServer } from '../../src/cli/server.ts';
import { APP_FOLDER } from '../../src/node/paths.ts';
import { onPath } from '../support/chromium.ts';

const PATIENCE = { timeout: 60_000, interval: 100 };

/** Serves the built app, and starts the machine's Firefox or the one named in TIMBREL_FIREFOX. */
export async function startFirefox(env, preferences = {}) {
  const executablePath = process.env.TIMBREL_FIREFOX ?? onPath('firefox') ?? onPath('firefox-esr');
  if (!executablePath) throw new Error('These tests need Firefox. Install it, or set TIMBREL_FIREFOX.');
  const downloads = mkdtempSync(join(tmpdir(), 'timbrel-'));
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    env,
    timeout: 120_000,
    defaultViewport: { width: 1440, height: 900 },
    extraPrefsFirefox: {
      'media.navigator.permission.disabled': true,
      // Headless, a new window does not always become the active one, and the microphone waits for that.
      'media.devices.unfocused.enabled': true,
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
      ...preferences,
    },
  });
  const server = fileServer(APP_FOLDER).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const contexts = [];
  const errors = [];

  /** A page with storage of its own. */
  async function newPage() {
    contexts.push(await browser.createBrowserContext());
    const page = await contexts.at(-1).newPage();
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on('pageerror', (error) => errors.push(error.message));
    return page;
  }

  return {
    newPage,
    /** The editor, at an address or a fragment. */
    async open(address = '') {
      const page = await newPage();
      await page.goto(new URL(address, url).href);
      await until(page, () => window.timbrel?.workspace.opened > 0);
      return page;
    },
    /** The file that an action hands the user. */
    async downloaded(action) {
      await action();
      const name = await vi.waitUntil(() => {
        const [first, ...others] = readdirSync(downloads);
        const isWhole = first && !first.endsWith('.part') && others.length === 0;
        return isWhole && statSync(join(downloads, first), { throwIfNoEntry: false })?.size > 0 && first;
      }, PATIENCE);
      const bytes = readFileSync(join(downloads, name));
      rmSync(join(downloads, name));
      return { name, bytes };
    },
    /** Gives their uncaught errors. */
    async closePages() {
      for (const context of contexts.splice(0)) await context.close();
      return errors.splice(0);
    },
    async close() {
      await browser.close();
      server.close();
      rmSync(downloads, { recursive: true });
    },
  };
}

export const until = (page, condition) => vi.waitUntil(() => page.evaluate(condition), PATIENCE);

/** Runs in the page, and looks through shadow roots. */
function search(selector, name) {
  const within = (root) =>
    [...root.querySelectorAll('*')].flatMap((part) => [
      part,
      ...(part.shadowRoot ? within(part.shadowRoot) : []),
    ]);
  const namesOf = (part) => [
    part.ariaLabel,
    part.labels?.[0]?.textContent,
    part.matches('button') && part.textContent,
    ...[...part.childNodes].filter((child) => child instanceof Text).map((child) => child.data),
  ];
  const isNamed = (part) => !name || namesOf(part).some((text) => text && new RegExp(name).test(text.trim()));
  return within(document).find((part) => part.matches(selector) && part.checkVisibility() && isNamed(part));
}

/** Waits for a visible element whose label or own text matches the pattern `name`. */
export const find = (page, selector, name = '') =>
  vi.waitFor(async () => {
    const element = (await page.evaluateHandle(search, selector, name)).asElement();
    if (element) return element;
    const said = await (await page.evaluateHandle(search, 'tb-notices')).evaluate(
      (part) => part?.shadowRoot.textContent,
    );
    throw new Error(`The page has no ${selector} "${name}". Its notices: ${said?.trim() || 'none'}`);
  }, PATIENCE);

export const expectText = (page, text) => find(page, '*', text);

export const press = async (page, name) => (await find(page, 'button', `^${name}$`)).click();

export async function withControl(page, key) {
  await page.keyboard.down('Control');
  await page.keyboard.press(key);
  await page.keyboard.up('Control');
}

export async function typeInto(page, label, text) {
  await (await find(page, 'input', `^${label}`)).click();
  await withControl(page, 'a');
  await page.keyboard.type(`${text}\n`);
}

export async function drag(page, from, to) {
  const [start, end] = [await from.clickablePoint(), (await to.clickablePoint?.()) ?? to];
  await page.mouse.move(Math.round(start.x), Math.round(start.y));
  await page.mouse.down();
  await page.mouse.move(Math.round(end.x), Math.round(end.y), { steps: 4 });
  await page.mouse.up();
}
