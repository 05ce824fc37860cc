import type * as v from 'valibot';
import { parseDocument } from '../../patch/document.ts';
import { decodeText, peekText } from '../../patch/encoding.ts';
import { checkSize, MODEL_LIMIT } from '../../patch/limits.ts';
import type { AssetFormat, Storable } from '../asset-format.ts';
import { datasetFormat } from './dataset-file.ts';
import { mappingSchema, timbreSchema } from './schema.ts';
import { MODEL_VERSION, writeModel } from './writer.ts';

function jsonFormat(
  kind: string,
  schema: v.GenericSchema<unknown, Storable & { timbrel: number }>,
): AssetFormat {
  const mark = new RegExp(`"kind"\\s*:\\s*"${kind}"`);
  return {
    kind,
    extension: `.${kind}.json`,
    // A tool that sorts keys can move the mark far from the start.
    recognises: (bytes) => /^\s*\{/m.test(peekText(bytes)) && mark.test(peekText(bytes, MODEL_LIMIT.bytes)),
    // With a slip in its "kind", the schema can say so.
    resembles: (bytes) => /^\s*\{(?!.*"nodes"\s*:).*"timbrel"\s*:/s.test(peekText(bytes, 4096)),
    read(bytes) {
      checkSize('It', bytes.length, MODEL_LIMIT);
      const format = { noun: kind, version: MODEL_VERSION, migrations: {}, schema };
      const { timbrel: _, ...asset } = parseDocument(decodeText(bytes), format);
      return asset;
    },
    write: writeModel,
  };
}

export const modelFormats: readonly AssetFormat[] = [
  jsonFormat('model', timbreSchema),
  jsonFormat('mapping', mappingSchema),
  datasetFormat,
];
