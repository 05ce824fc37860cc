export interface Column {
  readonly name: string;
  /** NaN is a missing value. */
  readonly values: Float32Array;
}

/** Named columns of numbers, all of one length. */
export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
}

/** Examples to learn from: row n of the outputs belongs to row n of the inputs. */
export interface Dataset {
  readonly kind: 'dataset';
  readonly inputs: readonly Column[];
  readonly outputs: readonly Column[];
}

export const rowCountOf = (dataset: Dataset): number => dataset.inputs[0]?.values.length ?? 0;

export const columnNamed = (columns: readonly Column[], name: string): Float32Array | undefined =>
  columns.find((column) => column.name === name)?.values;

export function pick(values: ArrayLike<number>, rows: ArrayLike<number>): Float32Array {
  const picked = new Float32Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

export function rowsWhere(count: number, wanted: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (wanted(row)) rows.push(row);
  return rows;
}

/** At most `most` of the items, spread evenly. */
export function thin<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}

export function pickRows({ inputs, outputs }: Dataset, rows: ArrayLike<number>): Dataset {
  const from = (columns: readonly Column[]): Column[] =>
    columns.map(({ name, values }) => ({ name, values: pick(values, rows) }));
  return { kind: 'dataset', inputs: from(inputs), outputs: from(outputs) };
}

/** The rows of all the datasets, matched by column name. A column that one lacks is missing in its rows. */
export function joinDatasets(datasets: readonly Dataset[]): Dataset {
  if (datasets.length === 1) return datasets[0];
  const total = datasets.reduce((sum, dataset) => sum + rowCountOf(dataset), 0);
  const join = (side: 'inputs' | 'outputs'): Column[] =>
    [...new Set(datasets.flatMap((dataset) => dataset[side].map(({ name }) => name)))].map((name) => {
      const values = new Float32Array(total).fill(Number.NaN);
      let row = 0;
      for (const dataset of datasets) {
        values.set(columnNamed(dataset[side], name) ?? [], row);
        row += rowCountOf(dataset);
      }
      return { name, values };
    });
  return { kind: 'dataset', inputs: join('inputs'), outputs: join('outputs') };
}
