// A line that marks the format, a line of JSON that names the columns, then each column as 32-bit floats.
import * as v from 'valibot';
import { type Column, type Dataset, rowCountOf } from '../../dsp/core/table.ts';
import { parseDocument } from '../../patch/document.ts';
import { decodeText, encodeText } from '../../patch/encoding.ts';
import { joinBytes } from '../../patch/inflate.ts';
import { UserError } from '../../patch/user-error.ts';
import type { AssetFormat } from '../asset-format.ts';
import { spells } from '../spells.ts';

const MARK = 'Timbrel dataset\n';
const NEW_LINE = 10;
const names = v.pipe(v.array(v.string()), v.minLength(1));

const HEADER = {
  noun: 'dataset',
  version: 1,
  migrations: {},
  schema: v.strictObject({
    timbrel: v.number(),
    rows: v.pipe(v.number(), v.integer(), v.minValue(0)),
    inputs: names,
    outputs: names,
  }),
};

export const datasetFormat: AssetFormat<Dataset> = {
  kind: 'dataset',
  extension: '.dataset',
  recognises: (bytes) => spells(bytes, MARK),
  read(bytes) {
    let at = bytes.indexOf(NEW_LINE, MARK.length) + 1;
    const { rows, inputs, outputs } = parseDocument(decodeText(bytes.subarray(MARK.length, at)), HEADER);
    if (bytes.length - at !== 4 * rows * (inputs.length + outputs.length)) {
      throw new UserError('This dataset is cut off or damaged: its length does not match its header.');
    }
    const column = (name: string): Column => {
      at += 4 * rows;
      return { name, values: new Float32Array(new Uint8Array(bytes.subarray(at - 4 * rows, at)).buffer) };
    };
    return { kind: 'dataset', inputs: inputs.map(column), outputs: outputs.map(column) };
  },
  write(dataset) {
    const rows = rowCountOf(dataset);
    const [inputs, outputs] = [dataset.inputs, dataset.outputs].map((side) => side.map(({ name }) => name));
    const header = encodeText(
      `${MARK}${JSON.stringify({ timbrel: HEADER.version, rows, inputs, outputs })}\n`,
    );
    const columns = [...dataset.inputs, ...dataset.outputs].map(({ values }) => values);
    return joinBytes([
      header,
      ...columns.map(({ buffer, byteOffset }) => new Uint8Array(buffer, byteOffset, 4 * rows)),
    ]);
  },
};
