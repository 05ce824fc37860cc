// Runs on the audio thread.

import { BLOCK } from '../../engine/nodes/node.ts';
import type { Engine } from '../../engine/runtime/engine.ts';

const LONGEST_MS = 400;
const BLOCKS_PER_LAP = 128;
/** Enough to reach the first notes of most patches. */
const FEWEST_LAPS = 2;
/** As a share of real time. */
const EASY_LOAD = 0.1;

/**
 * Plays an engine that nobody hears until its blocks come easily. Code runs many times slower until the browser
 * has compiled it, and the first second of sound would drop out.
 */
export function warmUp(engine: Engine): void {
  const deadline = Date.now() + LONGEST_MS;
  const easyLap = (EASY_LOAD * 1000 * BLOCKS_PER_LAP * BLOCK) / engine.sampleRate;
  for (let lap = 1; Date.now() < deadline; lap++) {
    const start = Date.now();
    for (let block = 0; block < BLOCKS_PER_LAP && Date.now() < deadline; block++) engine.process();
    if (lap >= FEWEST_LAPS && Date.now() - start < easyLap) return;
  }
}
