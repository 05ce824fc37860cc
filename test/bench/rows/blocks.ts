// How long the slowest blocks of each shipped patch take.
import { BLOCK } from '../../../src/engine/nodes/node.ts';
import { check, chosenPatches, prepare, printTable, RATE, ROUNDS } from '../measure.ts';

const BLOCKS = 4000;
const BLOCK_MS = (1000 * BLOCK) / RATE;

/** A patch does the same work in every round, so a block's least time is its own, without the system's interruptions. */
function timeBlocks(engine, times) {
  for (let block = 0; block < BLOCKS; block++) {
    const start = performance.now();
    engine.process();
    times[block] = Math.min(times[block], performance.now() - start);
  }
  check(engine.faults().length === 0, 'a node was muted');
}

const rows = [];
for (const name of chosenPatches()) {
  const start = await prepare(name);
  const times = new Float64Array(BLOCKS).fill(Infinity);
  let loading = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const before = performance.now();
    const engine = start();
    loading = Math.min(loading, performance.now() - before);
    timeBlocks(engine, times);
  }
  const shares = times.map((ms) => (100 * ms) / BLOCK_MS).sort();
  const mean = shares.reduce((sum, share) => sum + share) / BLOCKS;
  rows.push([`\`${name}\``, mean, shares[Math.ceil(0.999 * BLOCKS) - 1], shares.at(-1), loading]);
}
printTable(
  'Block time, as a percentage of a block',
  ['Patch', 'Mean', '99.9th percentile', 'Worst', 'Starting its nodes, ms'],
  rows.sort((a, b) => b[2] - a[2]),
);
