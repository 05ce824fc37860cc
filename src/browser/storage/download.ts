import { safeFileName } from '../../patch/references.ts';

export interface NamedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Long enough for a slow disk, or a user who lingers in the browser's "Save as". */
const KEEP_URL_MS = 10 * 60_000;

/** Hands a file to the browser to save. */
export function download(name: string, content: Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: safeFileName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
