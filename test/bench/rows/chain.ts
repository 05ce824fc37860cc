// A chain of 500 multiplications, beside the same in Pure Data.
import { patchOf } from '../../support/patches.ts';
import { peak } from '../../support/signals.ts';
import { bestOf, check, prepare, printTable, RATE, timePlaying } from '../measure.ts';
import { PdPatch } from '../peers.ts';

const [NODES, FACTOR, SECONDS] = [500, 1.001, 30];

function verify(heard) {
  const gain = peak(heard.subarray(0, RATE)) / 0.25;
  check(Math.abs(gain / FACTOR ** NODES - 1) < 1e-3, `the gain is ${gain}`);
}

async function timbrel(isCabled) {
  const ids = Array.from({ length: NODES }, (_, i) => `n${i}`);
  const links = Object.fromEntries(ids.map((id) => [id, ['math~', { operation: 'multiply', by: FACTOR }]]));
  const cables = [...ids, 'out'].map((id, i) => `${ids[i - 1] ?? 'tone'}.out ${id}.in`);
  if (isCabled) cables.push(...ids.map((id) => `factor.out ${id}.by`));
  const nodes = { tone: 'osc~', factor: ['slider', { value: FACTOR, max: 2 }], ...links, out: 'output~' };
  // One engine for all rounds: the blocks of an old one come free only when the event loop turns.
  const engine = (await prepare(patchOf(nodes, cables)))();
  return () => {
    const { load, heard } = timePlaying(engine, SECONDS);
    verify(heard);
    return load;
  };
}

// A number that comes by cable costs Pure Data nothing while it stands still, so one patch serves for both.
const pd = new PdPatch();
const last = pd.chain('osc~ 440', '*~ 0.25', ...Array(NODES).fill(`*~ ${FACTOR}`));
const loads = bestOf({
  Timbrel: await timbrel(false),
  'Timbrel, each factor by cable from a slider': await timbrel(true),
  'Pure Data': pd.timed(last, SECONDS, 1, verify),
});
printTable(
  'A chain of 500 nodes',
  ['Program', '% of a core', 'Times as long as Pure Data'],
  Object.entries(loads).map(([name, load]) => [name, 100 * load, load / loads['Pure Data']]),
);
