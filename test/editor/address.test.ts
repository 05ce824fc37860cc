import { once } from 'node:events';
import { get } from 'node:http';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fileServer } from '../../src/cli/server.ts';
import { readAddress } from '../../src/editor/files/address.ts';
import { LONGEST_LINK, readLink, writeLink } from '../../src/patch/link.ts';
import { SAMPLE } from '../patch/sample.ts';
import { folderWith } from '../support/command.ts';

afterEach(() => vi.unstubAllGlobals());

/** `URL` escapes what a browser does. */
function askedBy(ending) {
  vi.stubGlobal('location', new URL(`https://example.org/timbrel/${ending}`));
  return readAddress();
}

const { code } = writeLink(SAMPLE);
const TAILS = [
  '”',
  '»',
  '*',
  '**',
  '_',
  '/',
  ').',
  '?utm_source=x',
  '&fbclid=Ab_1',
  '%20and',
  '</a>',
  '。',
  '\u200b',
];

describe('a link', () => {
  // A code's length decides which bits of its last letter are spare.
  const parcels = ['', 'a', 'ab', 'a bc', 'a b cd', 'q w e r t'].map((about) => ({
    ...SAMPLE,
    patch: { ...SAMPLE.patch, about },
  }));

  test.each(TAILS)('opens with %j after it', (tail) => {
    for (const parcel of parcels)
      expect(readLink(askedBy(`#link=${writeLink(parcel).code}${tail}`).link)).toEqual(parcel);
  });

  test.each([
    ['%3D', `#view%3Dperform%26link%3D${code}`],
    ['%3D, escaped twice', `#view%253Dperform%2526link%253D${code}`],
    ['&amp;', `#view=perform&amp;link=${code}`],
    ['%23 after a query', `?utm_source=x%23view=perform&link=${code}`],
    ['zero-width spaces', `#view=perform&link=${code}`.replace(/.{7}/g, '$&\u200b')],
    ['soft hyphens and folded lines', `#view=perform&link=${code.replace(/.{60}/g, '$&\u00ad%0D%0A%20')}`],
    ['underscores escaped for Markdown', `#view=perform&link=${code.replaceAll('_', '\\_')}`],
  ])('opens with %s', (_, ending) => {
    const { link, performs } = askedBy(ending);
    expect([readLink(link), performs]).toEqual([SAMPLE, true]);
  });

  test.each([2, 5, 12, 100])('is still called cut short without its last %i letters', (count) => {
    const { link } = askedBy(`#link=${code.slice(0, -count)}?utm_source=x`);
    expect(() => readLink(link)).toThrow('cut short');
  });
});

test.each(TAILS)("a shipped patch's address opens with %j after it", (tail) => {
  expect(askedBy(`#patch%3Dthesis%2Fcross-synthesis${tail}`).patch).toBe('thesis/cross-synthesis');
  expect(askedBy(`#patch=thesis/morph&amp;view=perform${tail}`).performs).toBe(true);
});

test('the server sends %23 on to the page, for the longest link too', async () => {
  const server = fileServer(folderWith({ 'index.html': '<head></head>' }).at('.')).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const site = `http://127.0.0.1:${server.address().port}/`;
  const placeOf = async (path) => {
    const [response] = await once(get(site + path, { maxHeaderSize: 2 * LONGEST_LINK }), 'response');
    return new URL(response.resume().headers.location, site + path).href;
  };
  expect(await placeOf('%23patch=thesis/morph')).toBe(`${site}#patch=thesis/morph`);
  const long = `link=${'A'.repeat(LONGEST_LINK)}`;
  expect(await placeOf(`%23${long}`)).toBe(`${site}#${long}`);
});
