// What one edit costs the page and the audio thread together: a new number, against a new cable.
import { library } from '../../../nodes/index.ts';
import { Engine } from '../../../src/engine/runtime/engine.ts';
import { obey } from '../../../src/engine/runtime/orders.ts';
import { Session } from '../../../src/engine/session.ts';
import { openPatch } from '../../../src/node/patch-files.ts';
import { addNode, connect, setParam } from '../../../src/patch/edits.ts';
import { hostWith } from '../../support/patches.ts';
import { bestOf, check, cpuSeconds, printTable, RATE } from '../measure.ts';

const EDITS = 200;

async function costsIn(name) {
  const patch = addNode(openPatch(name).patch, { id: 'extra', type: 'osc~', x: 0, y: 0 });
  const output = patch.nodes.find(({ type }) => type === 'output~').id;
  const session = new Session(library, hostWith(), { seed: 1 });
  session.load(patch);
  await session.ready();
  const engine = new Engine(library, { sampleRate: RATE });
  const send = (order) => obey(engine, order);
  send(session.connect(send));
  const timed = (edit) => () =>
    cpuSeconds(() => {
      for (let i = 0; i < EDITS; i++) {
        session.load(edit(i));
        engine.currentGraph();
      }
    });
  const { cable, number } = bestOf({
    cable: timed((i) => (i % 2 ? patch : connect(patch, { from: 'extra.out', to: `${output}.in` }))),
    number: timed((i) => setParam(patch, 'extra.frequency', 100 + i)),
  });
  const { params } = engine.currentGraph().nodes.find(({ id }) => id === 'extra');
  check(params.frequency === 99 + EDITS, 'the last number did not arrive');
  const micros = (seconds) => (1e6 * seconds) / EDITS;
  return [name, session.graph.nodes.length, micros(number), micros(cable), cable / number];
}

const rows = [];
for (const name of ['thesis/cross-synthesis', 'thesis/five-strings', 'lansky/section'])
  rows.push(await costsIn(name));
printTable('One edit', ['Patch', 'Nodes', 'A number, µs', 'A cable, µs', 'Ratio'], rows);
