import { encodeText } from '../../patch/encoding.ts';
import type { Storable } from '../asset-format.ts';

export const MODEL_VERSION = 1;

/** A model or a mapping as JSON, with a line for each of its parts. */
export function writeModel(asset: Storable): Uint8Array {
  const fields = Object.entries({ timbrel: MODEL_VERSION, ...asset });
  return encodeText(
    `{\n${fields.map(([name, value]) => `"${name}":${JSON.stringify(value)}`).join(',\n')}\n}\n`,
  );
}
