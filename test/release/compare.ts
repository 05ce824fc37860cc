// Renders the shipped patches with another built copy of Timbrel and with this one, and lists those that differ.
// `npm run compare -- FOLDER [PATCH…]`, where a patch may be given by the start of its name.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../src/node/paths.ts';
import { errorDb } from '../support/signals.ts';
import { patchesIn } from './names.ts';

const OPTIONS = { duration: 4, sampleRate: 48000, onWarning() {} };
/** In samples: the longest shift that is looked for. */
const REACH = 4096;

async function rendered(root, name) {
  const { loadPatch, render } = await import(pathToFileURL(join(root, 'dist/cli/library.js')).href);
  const [left, right] = (await render(await loadPatch(name), OPTIONS)).channels;
  return Float32Array.from([...left, ...right]);
}

/** The other copy does not change, so its renders are made once. */
async function cached(root, name) {
  const folder = join(root, 'dist/renders');
  const file = join(folder, `${name.replaceAll('/', '-')}.f32`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, await rendered(root, name));
  return new Float32Array(new Uint8Array(readFileSync(file)).buffer);
}

/** The shift of `after` that brings its loudest stretch nearest to `before`. */
function shiftOf(before, after) {
  const inner = before.subarray(REACH, before.length / 2 - 2 * REACH);
  const start = REACH + inner.reduce((best, x, i) => (Math.abs(x) > Math.abs(inner[best]) ? i : best), 0);
  let [best, least] = [0, Infinity];
  for (let shift = -REACH; shift <= REACH; shift++) {
    let error = 0;
    for (let i = start; i < start + REACH; i++) error += (before[i] - after[i + shift]) ** 2;
    if (error < least) [best, least] = [shift, error];
  }
  return best;
}

function describe(before, after) {
  if (before.every((sample, i) => sample === after[i])) return undefined;
  const shift = shiftOf(before, after);
  const end = before.length / 2 - REACH;
  const shifted = errorDb(after.subarray(REACH + shift, end + shift), before.subarray(REACH, end));
  const power = (samples) => samples.reduce((sum, x) => sum + x * x, 0);
  const level = 10 * Math.log10(power(after) / power(before));
  const rest = shift ? `, or ${shifted.toFixed(1)} dB with a shift of ${shift} samples` : '';
  return `differs by ${errorDb(after, before).toFixed(1)} dB${rest}; level ${level.toFixed(2)} dB`;
}

const [folder, ...wanted] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder of another copy, in which `npm install` has been run.');
const other = resolve(folder);
const names = patchesIn(other).filter((name) => !wanted.length || wanted.some((at) => name.startsWith(at)));
let same = 0;
for (const name of names) {
  const difference = describe(await cached(other, name), await rendered(ROOT, name));
  if (difference) console.log(`${name}: ${difference}`);
  else same++;
}
console.log(`${same} of ${names.length} patches give the same samples.`);
