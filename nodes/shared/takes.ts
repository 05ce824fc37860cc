// What the nodes that record between two presses have in common.
import type { Seconds } from '../../src/dsp/core/units.ts';
import { extra, type Plot, toggle, value } from '../../src/engine/authoring.ts';

/** The host is handed a take in parts of this length, so a crash costs no more. */
export const PART: Seconds = 0.25;

export const COLLECT = toggle({
  default: false,
  live: true,
  about: 'Adds each take to the lists that this node is wired to, so that no take replaces another.',
});

export const IDLE = extra(
  value('1, or 0 during a take. Shut a gate with it to keep the speakers out of the take.'),
);

/** The button's words during a take. */
export const finishing = (length: Seconds): Plot => ({
  layers: [],
  caption: `Finish · ${Math.floor(length)} s`,
});
