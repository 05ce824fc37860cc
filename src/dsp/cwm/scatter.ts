import type { Random } from '../core/random.ts';
import { totalOf } from '../core/statistics.ts';

const CANDIDATES = 4;

/** Starting points spread over the data (greedy k-means++), and the typical distance to the nearest. */
export function scatter(
  columns: readonly Float32Array[],
  count: number,
  random: Random,
): { seeds: number[][]; width: number } {
  const rowCount = columns[0].length;
  const stride = Math.ceil(rowCount / 4000);
  const points = Array.from({ length: Math.ceil(rowCount / stride) }, (_, i) =>
    columns.map((column) => column[i * stride]),
  );
  const seeds: number[][] = [];
  let distances = new Float64Array(points.length).fill(1e9);
  let total = 1e9 * points.length;
  while (seeds.length < count && total > 0) {
    const tries = Array.from({ length: CANDIDATES }, () => {
      let left = random.next() * total;
      let chosen = 0;
      for (; chosen < points.length - 1 && left >= distances[chosen]; chosen++) left -= distances[chosen];
      const seed = points[chosen];
      const nearest = distances.map((distance, i) => Math.min(distance, squaredDistance(points[i], seed)));
      return { seed, nearest, sum: totalOf(nearest) };
    });
    const best = tries.reduce((a, b) => (b.sum < a.sum ? b : a));
    seeds.push(best.seed);
    distances = best.nearest;
    total = best.sum;
  }
  return { seeds, width: Math.sqrt(total / points.length / columns.length + 1e-4) };
}

function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}
