// What every shipped patch promises.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { library } from '../nodes/index.ts';
import { examine } from '../src/cli/commands/check.ts';
import { compile } from '../src/engine/compile/compile.ts';
import { prepareRender } from '../src/engine/render.ts';
import { openPatch, shippedPatchNames } from '../src/node/patch-files.ts';
import { printPatch } from '../src/patch/text.ts';
import { tanglesIn } from './support/layout.ts';
import { hostWith } from './support/patches.ts';
import { db, peak } from './support/signals.ts';

/** A patch is heard for at least the first time, and then until it is loud enough or the second has passed. */
const [SHORTEST, LONGEST] = [0.3, 6];
const LOUD_ENOUGH = -26;

/** Many patches start with the same job on the same sound, which is then run once. */
function thriftyHost() {
  const host = hostWith();
  const [assets, outcomes] = [[], new Map()];
  const named = (_, value) => {
    if (typeof value?.kind !== 'string') return value;
    return assets.includes(value) ? assets.indexOf(value) : assets.push(value) - 1;
  };
  return {
    load: host.load,
    run(request, progress) {
      const key = JSON.stringify(request, named);
      if (!outcomes.has(key)) outcomes.set(key, host.run(request, progress));
      return outcomes.get(key);
    },
  };
}

const host = thriftyHost();

async function peakOf(patch) {
  const render = await prepareRender(patch, library, host, { duration: LONGEST });
  let highest = 0;
  let heard = 0;
  for (const [left, right] of render.blocks()) {
    highest = Math.max(highest, peak(left), peak(right));
    heard += left.length / render.sampleRate;
    if (heard > SHORTEST && db(highest) > LOUD_ENOUGH) break;
  }
  return db(highest);
}

test.each(shippedPatchNames())(
  '%s is in its saved form, has no faults, is tidy, and sounds',
  async (name) => {
    const { patch, path } = openPatch(name);
    expect(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')).toBe(printPatch(patch));
    expect(patch).toMatchObject({ title: expect.any(String), about: expect.any(String) });
    expect((await examine(name)).faults).toEqual([]);
    expect(tanglesIn(patch, library)).toEqual([]);

    // A render refuses output that is not finite.
    const level = await peakOf(patch);
    // At 0 dB the limiter is at work.
    expect(level).toBeLessThan(-0.1);
    const types = compile(patch, library).graph.nodes.map(({ type }) => type);
    const hasLiveSource = types.includes('microphone~') || types.includes('osc-receive-features');
    const needsDevice = hasLiveSource && !types.includes('player~');
    if (types.includes('output~') && !needsDevice) expect(level).toBeGreaterThan(LOUD_ENOUGH);
  },
);
