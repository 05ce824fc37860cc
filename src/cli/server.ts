import { readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { basename, dirname, extname, join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { LONGEST_LINK } from '../patch/link.ts';
import { CONTENT_POLICY } from './content-policy.ts';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
  '.wasm': 'application/wasm',
  '.wav': 'audio/wav',
  '.flac': 'audio/flac',
};

const ALREADY_PACKED = new Set(['.png', '.woff2', '.mp3', '.flac']);

/** The page with a `#` that some program has escaped, so that the browser sends what follows as part of the path. */
const ESCAPED_FRAGMENT = /^\/(?:index\.html)?%(?:25)*23([!-~]*)$/;
/** In bytes. Such a request holds a whole link. */
const LONGEST_REQUEST = 2 * LONGEST_LINK;

/** In order of preference. Brotli's higher settings would cost more time than they save. */
const ENCODERS: Readonly<Record<string, (content: Buffer) => Promise<Buffer>>> = {
  br: (content) => promisify(brotliCompress)(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: promisify(gzip),
};

/** Serves the files that are in the folder now. A request is looked up in that list, never on the disk. */
export function fileServer(folder: string): Server {
  const files = new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => statSync(join(folder, file)).isFile())
      .map((file) => [encodeURI(`/${file.replaceAll('\\', '/')}`), join(folder, file)]),
  );
  const bodies = new Map<string, Buffer>();

  async function send(file: string, { headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    const { size, mtimeMs } = statSync(file);
    const encoding = ALREADY_PACKED.has(extname(file))
      ? undefined
      : chooseEncoding(headers['accept-encoding']);
    const tag = `"${size}-${mtimeMs}-${encoding ?? 'plain'}"`;
    const common = {
      ETag: tag,
      Vary: 'Accept-Encoding',
      // A file in `assets` has its hash in its name, so the workers need not ask for it again.
      'Cache-Control': basename(dirname(file)) === 'assets' ? 'max-age=31536000, immutable' : 'no-cache',
      // A worker takes its policy from its own response, not from the page.
      'Content-Security-Policy': CONTENT_POLICY,
      'X-Content-Type-Options': 'nosniff',
    };
    if (headers['if-none-match'] === tag) return void response.writeHead(304, common).end();
    const body = bodies.get(file + tag) ?? (await readEncoded(file, encoding));
    bodies.set(file + tag, body);
    response.writeHead(200, {
      ...common,
      'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
      'Content-Length': body.length,
      ...(encoding && { 'Content-Encoding': encoding }),
    });
    response.end(body);
  }

  return createServer({ maxHeaderSize: LONGEST_REQUEST }, (request, response) => {
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { 'Content-Type': 'text/plain' }).end(text);
    const [path] = (request.url ?? '/').split('?');
    const file = files.get(path === '/' ? '/index.html' : path);
    const fragment = ESCAPED_FRAGMENT.exec(request.url ?? '')?.[1];
    if (fragment !== undefined) response.writeHead(302, { Location: `/#${fragment}` }).end();
    else if (!file) refuse(404, 'Not found');
    else if (request.method !== 'GET' && request.method !== 'HEAD') refuse(405, 'Not allowed');
    else send(file, request, response).catch(() => refuse(404, 'Not found'));
  });
}

function chooseEncoding(accepted: string | string[] = ''): string | undefined {
  const names = String(accepted)
    .split(',')
    .filter((offer) => !/;\s*q=0(\.0*)?\s*$/.test(offer))
    .map((offer) => offer.split(';')[0].trim());
  return Object.keys(ENCODERS).find((name) => names.includes(name));
}

async function readEncoded(file: string, encoding: string | undefined): Promise<Buffer> {
  const content = await readFile(file);
  return encoding ? ENCODERS[encoding](content) : content;
}
