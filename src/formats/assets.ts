import { peekText } from '../patch/encoding.ts';
import { isZip } from '../patch/unzip.ts';
import { UserError } from '../patch/user-error.ts';
import type { AssetFormat, Storable } from './asset-format.ts';
import { midiFormat } from './midi/index.ts';
import { modelFormats } from './model/index.ts';
import { performanceFormat } from './performance/index.ts';
import { sdifFormat } from './sdif/index.ts';
import { soundFormat } from './sound/index.ts';
import type { HostDecoder } from './sound/read.ts';
import { csvFormat } from './table/index.ts';

/** The first format of a kind that can write is the one that `writeAsset` uses. */
const FORMATS: readonly AssetFormat[] = [
  midiFormat,
  sdifFormat,
  ...modelFormats,
  performanceFormat,
  soundFormat,
  csvFormat,
];

/** The kind of asset in a file, if it holds one. */
export const kindOfFile = (bytes: Uint8Array): string | undefined =>
  FORMATS.find((format) => format.recognises(bytes))?.kind;

/** A comment or a Markdown fence, which JSON does not allow, above a file of Timbrel's. */
const COMMENT_ABOVE = /^(\/[/*]|#|```).*"timbrel"\s*:/s;

/** Whether a file is a patch or a bundle. A model file is JSON too, and a damaged patch should get the patch reader's message. */
export function holdsPatch(bytes: Uint8Array): boolean {
  const start = peekText(bytes, 4096).trimStart();
  const isObject = start.startsWith('{') || COMMENT_ABOVE.test(start);
  return isZip(bytes) || (isObject && (/"nodes"\s*:/.test(start) || !kindOfFile(bytes)));
}

/** Reads a file that should hold an asset of this kind. `name` is for the messages. */
export async function readAsset<T extends Storable>(
  bytes: Uint8Array,
  kind: T['kind'],
  name: string,
  warn: (warning: string) => void = () => {},
  hostDecoder?: HostDecoder,
): Promise<T> {
  if (bytes.length === 0) throw new UserError(`"${name}" is empty.`);
  const candidates = FORMATS.filter((format) => format.kind === kind);
  const format =
    candidates.find((candidate) => candidate.recognises(bytes)) ??
    candidates.find((candidate) => candidate.resembles?.(bytes) && !kindOfFile(bytes));
  if (!format) {
    const found = kindOfFile(bytes);
    const names = new Set(candidates.map(({ reads, extension }) => reads ?? extension));
    const endings = [...names].join(', ');
    throw new UserError(
      `"${name}" is ${found ? `a ${found}, ` : ''}not a ${kind} that Timbrel can read.${endings && ` It reads ${endings}.`}`,
    );
  }
  try {
    const asset = (await format.read(bytes, (warning) => warn(`"${name}": ${warning}`), hostDecoder)) as T;
    return kind === 'sound' ? { ...asset, name: name.replace(/^.*[\\/]|\.\w+$/g, '') } : asset;
  } catch (error) {
    throw error instanceof UserError ? new UserError(`"${name}": ${error.message}`) : error;
  }
}

export const isWritable = (kind: string): boolean =>
  FORMATS.some((format) => format.kind === kind && format.write);

export function writeAsset(asset: Storable): { bytes: Uint8Array; extension: string } {
  const format = FORMATS.find(({ kind, write }) => kind === asset.kind && write);
  if (!format?.write) throw new UserError(`A ${asset.kind} cannot be saved as a file.`);
  return { bytes: format.write(asset), extension: format.extension };
}
