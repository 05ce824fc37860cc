import type { Samples } from '../../src/dsp/core/units.ts';
import { BLOCK } from '../../src/engine/authoring.ts';

/** The samples from one frame to the next, for nodes that make frames out of nothing. */
export const HOP: Samples = 2 * BLOCK;

export const isFrameDue = (now: Samples): boolean => now % HOP === 0;
