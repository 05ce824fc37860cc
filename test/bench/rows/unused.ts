// What each node costs in its help patch: as it stands with its displays shown, and with nothing wired to it or looking.
import { library } from '../../../nodes/index.ts';
import { BLOCK } from '../../../src/engine/nodes/node.ts';
import { openPatch, shippedPatchNames } from '../../../src/node/patch-files.ts';
import { nodeOf } from '../../../src/patch/address.ts';
import { bestOf, check, prepare, printTable, RATE } from '../measure.ts';

const BLOCKS = 1500;
/** About 30 pictures a second. */
const BLOCKS_PER_SNAPSHOT = 12;
const LISTED = 8;

/** Gives a function that plays the patch, and says what share of a core the one node took. */
async function timed(patch, id, displays) {
  const start = await prepare(patch);
  return () => {
    const engine = start();
    const { processor } = engine.circuit.instances.get(id);
    const { process } = processor;
    let spent = 0;
    const clocked = (work) => {
      const [before, again] = [performance.now(), performance.now()];
      work();
      // Less the time that it takes to read the clock.
      spent += performance.now() - again - (again - before);
    };
    processor.process = () => clocked(() => process.call(processor));
    for (let block = 0; block < BLOCKS; block++) {
      engine.process();
      if (block % BLOCKS_PER_SNAPSHOT === 0)
        for (const display of displays) clocked(() => engine.view(id, display));
    }
    check(engine.faults().length === 0, 'a node was muted');
    return (100 * spent * RATE) / (1000 * BLOCKS * BLOCK);
  };
}

const rows = [];
for (const { name, create, displays = {}, outlets } of library.values()) {
  const help = `help/${name.replace('~', '')}`;
  const patch = [`${help}-signal`, help]
    .filter((known) => shippedPatchNames().includes(known))
    .map((known) => openPatch(known).patch)
    .find(({ nodes }) => nodes.some(({ type }) => type === name));
  if (!create || !patch) continue;
  const { id } = patch.nodes.find(({ type }) => type === name);
  const isCut = ({ from }) => nodeOf(from) === id && outlets[from.slice(id.length + 1)].family !== 'asset';
  const unwired = { ...patch, cables: patch.cables.filter((cable) => !isCut(cable)) };
  if (!(await prepare(patch))().circuit.instances.get(id).processor) continue;
  const { shown, hidden, unused } = bestOf({
    shown: await timed(patch, id, Object.keys(displays)),
    hidden: await timed(patch, id, []),
    unused: await timed(unwired, id, []),
  });
  rows.push([`\`${name}\``, shown, hidden, unused]);
}
const sumOf = (column) => rows.reduce((sum, row) => sum + row[column], 0);
const mostIn = (column) => rows.toSorted((a, b) => b[column] - a[column]).slice(0, LISTED);
printTable(
  'Hidden displays and unconnected outlets: the highest in each column, % of a core',
  ['Node', 'Wired, every display shown', 'Wired, displays hidden', 'Outlets unwired too'],
  [...new Set([1, 2, 3].flatMap(mostIn)), [`All ${rows.length} together`, ...[1, 2, 3].map(sumOf)]],
);
