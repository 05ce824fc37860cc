// What makes the built editor a site: its security policy, the patch schema, and the service worker.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Plugin, transformWithOxc } from 'vite';
import { CONTENT_POLICY } from '../cli/content-policy.ts';
import { contentHash } from '../patch/content-hash.ts';
import { printPatchSchema, SCHEMA_FILE } from './patch-schema.ts';

const WORKER_SOURCE = join(import.meta.dirname, '../browser/workers/service-worker.ts');

export const site = (): Plugin => ({
  name: 'timbrel-site',
  apply: 'build',
  // In the page itself, the policy holds on any static host.
  transformIndexHtml: (page) =>
    page.replace(
      /<meta charset[^>]*>/,
      (charset) =>
        `${charset}\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />`,
    ),
  async writeBundle({ dir = '' }) {
    writeFileSync(join(dir, SCHEMA_FILE), printPatchSchema());
    const files = readdirSync(dir, { recursive: true, encoding: 'utf8' })
      .filter((file) => statSync(join(dir, file)).isFile())
      .map((file) => file.replaceAll('\\', '/'))
      .sort();
    const build = contentHash(files.map((file) => contentHash(readFileSync(join(dir, file)))).join());
    const { code } = await transformWithOxc(readFileSync(WORKER_SOURCE, 'utf8'), WORKER_SOURCE, {
      define: { SITE_BUILD: JSON.stringify(build.slice(0, 16)), SITE_FILES: JSON.stringify(files) },
    });
    writeFileSync(join(dir, 'service-worker.js'), code);
  },
});
