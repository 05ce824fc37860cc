import { decodeInBrowser } from '../browser/workers/host-decoder.ts';
import { WorkerJobRunner } from '../browser/workers/job-runner.ts';
import { checkSize, FILE_LIMIT } from '../patch/limits.ts';
import { own } from '../patch/patch.ts';
import { UserError } from '../patch/user-error.ts';
import { outOfReach, type Platform } from './platform.ts';

const SHIPPED_NAME = /^[\w-]+(\/[\w-]+)+$/;

async function fetchFile(source: string | URL): Promise<{ bytes: Uint8Array; url: string }> {
  const response = await fetch(source).catch(() => undefined);
  // A development server answers for a missing file with its page.
  if (!response?.ok || response.headers.get('Content-Type')?.startsWith('text/html')) {
    const cause = response ? 'there is no such file' : 'the request failed';
    throw new UserError(
      `Cannot read "${source}": ${response && !response.ok ? `status ${response.status}` : cause}.`,
    );
  }
  checkSize(`"${source}"`, Number(response.headers.get('Content-Length')), FILE_LIMIT);
  return { bytes: new Uint8Array(await response.arrayBuffer()), url: response.url };
}

const read = async (source: string | URL): Promise<Uint8Array> => (await fetchFile(source)).bytes;

/** A reference is a path, in which `#`, `?` and `%` are letters like any other. */
async function readBeside(patchUrl: string, reference: string): Promise<Uint8Array> {
  const parts = reference.split(/[\\/]/);
  if (parts[0] === '' || parts.includes('..')) throw outOfReach(reference);
  return read(new URL(`./${parts.map(encodeURIComponent).join('/')}`, patchUrl));
}

const factoryUrl = async (name: string, kind: string): Promise<URL | undefined> =>
  own((await import('shipped:factory')).default, `${kind}/${name}`);

export const browserPlatform: Platform = {
  async open(source) {
    const name = String(source);
    const shipped = SHIPPED_NAME.test(name) && own((await import('shipped:patches')).default, name);
    const { bytes, url } = await fetchFile(shipped || source);
    // A blob or a data URL has no folder.
    return {
      bytes,
      ...(url.startsWith('http') && { readBeside: (reference) => readBeside(url, reference) }),
    };
  },
  read,
  hasFactory: async (name, kind) => Boolean(await factoryUrl(name, kind)),
  async readFactory(name, kind) {
    const url = await factoryUrl(name, kind);
    return url && read(url);
  },
  decoder: decodeInBrowser,
  jobs: new WorkerJobRunner(),
};
