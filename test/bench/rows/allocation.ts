// The bytes that each shipped patch allocates once it is warm: alone in a process, and after all those before it.
import { execFileSync } from 'node:child_process';
import { getHeapSpaceStatistics } from 'node:v8';
import { describeFault } from '../../../src/engine/compile/fault.ts';
import { BLOCK } from '../../../src/engine/nodes/node.ts';
import { db, harmonicTone, peak } from '../../support/signals.ts';
import { check, chosenPatches, prepare, printTable, RATE } from '../measure.ts';

/** A branch that is taken for the first time undoes V8's work, so the longest score must come round. */
const [WARM_UP, MEASURED] = [130, 20].map((seconds) => (seconds * RATE) / BLOCK);
const QUIETEST = -30;
const EVENTFUL_SHOWN = 5;

const sung = harmonicTone((time) => 220 + 4 * Math.sin(10 * Math.PI * time), [0.2, 0.1, 0.05], 2, RATE);
const SINGING = Array.from({ length: sung.length / BLOCK }, (_, i) => [
  sung.slice(i * BLOCK, (i + 1) * BLOCK),
]);
const CLOSED = [[]];

/** Nothing is collected during a measurement, so this only grows. */
const youngBytes = () =>
  getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;

function bytesOfBlock(engine, microphone) {
  const before = youngBytes();
  engine.process(microphone);
  const after = youngBytes();
  // Asking allocates too.
  return after - before - (youngBytes() - after);
}

/** The ends of the heap's pages make it uncertain by about 0.2 bytes. */
const meanOf = (blocks) =>
  Math.abs(Math.round(blocks.reduce((sum, bytes) => sum + bytes, 0) / (blocks.length || 1)));

/** Blocks in which a note or a trigger passes are counted apart: code that runs so seldom is not compiled yet. */
function play(engine, input, blocks) {
  const eventOutlets = engine.circuit.order
    .flatMap(({ outflows }) => [...outflows.values()])
    .filter(({ type }) => type?.family === 'event');
  const [steady, eventful] = [[], []];
  let highest = 0;
  for (let block = 0; block < blocks; block++) {
    const bytes = bytesOfBlock(engine, input[block % input.length]);
    (eventOutlets.some(({ count }) => count > 0) ? eventful : steady).push(bytes);
    highest = Math.max(highest, ...engine.output.map(peak));
  }
  return { steady, eventful, highest };
}

async function measure(name) {
  const engine = (await prepare(name))();
  const has = (type) => engine.circuit.order.some(({ definition }) => definition.name === type);
  // A player would step aside for the microphone.
  const input = has('player~') ? CLOSED : SINGING;
  // A collection, and being called from another loop, send some code back to V8's optimiser. So both come first.
  globalThis.gc();
  play(engine, input, WARM_UP);
  globalThis.gc({ type: 'minor' });
  play(engine, input, MEASURED);
  globalThis.gc({ type: 'minor' });
  const { steady, eventful, highest } = play(engine, input, MEASURED);

  check(engine.faults().length === 0, engine.faults().map(describeFault).join('; '));
  const needsSender = has('osc-receive-features') && !has('player~');
  check(db(highest) > QUIETEST || !has('output~') || needsSender, `${name} peaks at ${db(highest)} dB`);
  return { steady: meanOf(steady), eventful: meanOf(eventful), share: eventful.length / MEASURED };
}

function measureAlone(name) {
  const words = [...process.execArgv, process.argv[1], name];
  return JSON.parse(execFileSync(process.execPath, words, { env: { ...process.env, ALONE: 'yes' } }));
}

async function printAll(names) {
  const rows = [];
  for (const name of names) {
    const [alone, after] = [measureAlone(name), await measure(name)];
    const eventful = Math.max(alone.eventful, after.eventful);
    rows.push({
      name: `\`${name}\``,
      alone: alone.steady,
      after: after.steady,
      eventful,
      share: after.share,
    });
  }
  const allocating = rows.filter(({ alone, after }) => alone + after > 0).sort((a, b) => b.after - a.after);
  printTable(
    'Allocation in a steady block',
    ['Patch', 'Bytes, alone', 'Bytes, after the others'],
    [
      ...allocating.map(({ name, alone, after }) => [name, alone, after]),
      [`${rows.length - allocating.length} of ${rows.length} patches`, 0, 0],
    ],
  );
  printTable(
    'Allocation at notes and triggers, where it is most',
    ['Patch', '% of blocks', 'Bytes in such a block'],
    rows
      .sort((a, b) => b.eventful * b.share - a.eventful * a.share)
      .slice(0, EVENTFUL_SHOWN)
      .map(({ name, share, eventful }) => [name, 100 * share, eventful]),
  );
}

if (process.env.ALONE) console.log(JSON.stringify(await measure(process.argv[2])));
else await printAll(chosenPatches());
