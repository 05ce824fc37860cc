import {
  type Dataset,
  joinDatasets,
  pickRows,
  rowCountOf,
  rowsWhere,
  type Table,
} from '../../src/dsp/core/table.ts';
import { MAX_INPUTS, MAX_OUTPUTS } from '../../src/dsp/cwm/cwm.ts';
import { UserError } from '../../src/engine/authoring.ts';

interface Sources {
  readonly datasets: readonly Dataset[];
  readonly inputs: Table | undefined;
  readonly outputs: Table | undefined;
}

function fromTables({ inputs, outputs }: Sources): Dataset[] {
  if (!inputs && !outputs) return [];
  if (!inputs || !outputs) {
    throw new UserError(
      `There is a table of ${inputs ? 'inputs' : 'outputs'}, but none of ${inputs ? 'outputs' : 'inputs'}. Give both.`,
    );
  }
  const [given, wanted] = [inputs, outputs].map(({ columns }) => columns[0].values.length);
  if (given !== wanted) {
    throw new UserError(
      `The table of inputs has ${given} rows and the table of outputs has ${wanted}. Each row of one must belong to the same row of the other.`,
    );
  }
  return [{ kind: 'dataset', inputs: inputs.columns, outputs: outputs.columns }];
}

/** All that a `cwm-model` was given, as one dataset with no missing input; undefined if it was given nothing. */
export function gatherData(sources: Sources, warn: (warning: string) => void): Dataset | undefined {
  const parts = [...sources.datasets, ...fromTables(sources)];
  if (parts.length === 0) return undefined;
  const all = joinDatasets(parts);
  if (all.inputs.length > MAX_INPUTS || all.outputs.length > MAX_OUTPUTS) {
    throw new UserError(
      `The data has ${all.inputs.length} inputs and ${all.outputs.length} outputs. A model takes up to ${MAX_INPUTS} and ${MAX_OUTPUTS}.`,
    );
  }
  const count = rowCountOf(all);
  const whole = rowsWhere(count, (row) => all.inputs.every(({ values }) => Number.isFinite(values[row])));
  if (whole.length === 0 && sources.inputs && sources.datasets.length > 0) {
    throw new UserError(
      'The tables and the dataset have different inputs. Give the tables a cwm-model of their own: drop them on an empty place.',
    );
  }
  if (whole.length === 0) {
    throw new UserError(
      `No row has all of the inputs ${all.inputs.map(({ name }) => name).join(', ')}, so there is nothing to learn from.`,
    );
  }
  if (whole.length === count) return all;
  warn(`${count - whole.length} of ${count} rows lack an input, and were left out.`);
  return pickRows(all, whole);
}
