import { library } from '../../nodes/index.ts';
import { AssetResolver } from '../../src/engine/assets/asset-resolver.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { describeFault } from '../../src/engine/compile/fault.ts';
import { BLOCK } from '../../src/engine/nodes/node.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { openPatch, shippedPatchNames } from '../../src/node/patch-files.ts';
import { setControl } from '../../src/patch/edits.ts';
import { hostWith } from '../support/patches.ts';

export const RATE = 48000;
export const ROUNDS = Number(process.env.ROUNDS);

/** Those named on the command line, or all that ship. */
export const chosenPatches = () => (process.argv.length > 2 ? process.argv.slice(2) : shippedPatchNames());

export function check(isRight, complaint) {
  if (!isRight) throw new Error(`The output is wrong: ${complaint}.`);
}

/** Of all the threads of this process, so V8's optimiser and collector count too. */
export function cpuSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** The least that each runner gives. They take turns, so that a busy spell slows them all. */
export function bestOf(runners) {
  const best = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(runners)) best[name] = Math.min(best[name] ?? Infinity, run());
  }
  return best;
}

/** Finishes the jobs of a patch, or of a shipped patch by name, and gives a function that starts an engine on it. */
export async function prepare(patch, set = {}, assets = {}) {
  let edited = typeof patch === 'string' ? openPatch(patch).patch : patch;
  for (const [name, value] of Object.entries(set)) edited = setControl(edited, name, value);
  const { graph, faults } = compile(edited, library);
  const resolver = new AssetResolver(library, hostWith(assets), 1);
  const all = [...faults, ...(await resolver.resolve(graph))];
  check(all.length === 0, all.map(describeFault).join('; '));
  return () => {
    const engine = new Engine(library, { sampleRate: RATE });
    engine.load(graph, resolver.assets());
    return engine;
  };
}

/** Plays on for a while. Gives the share of a core that it took, and the left channel. */
export function timePlaying(engine, seconds) {
  const heard = new Float32Array(BLOCK * Math.ceil((seconds * RATE) / BLOCK)).fill(0);
  const cpu = cpuSeconds(() => {
    for (let at = 0; at < heard.length; at += BLOCK) {
      engine.process();
      heard.set(engine.output[0], at);
    }
  });
  check(engine.faults().length === 0, engine.faults().map(describeFault).join('; '));
  return { load: cpu / seconds, heard };
}

/** A figure that is not a number comes from a peer that is not installed. */
const cell = (value) => {
  if (typeof value !== 'number') return String(value);
  return Number.isNaN(value) ? 'not installed' : String(Number(value.toPrecision(3)));
};

export function printTable(title, columns, rows) {
  const lines = [columns, columns.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`);
  console.log([`## ${title}`, '', ...lines, ''].join('\n'));
}
