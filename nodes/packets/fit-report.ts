// What the two fitting nodes show and warn of.

import { energyOf, smoothed, totalOf } from '../../src/dsp/core/statistics.ts';
import type { Fit, Fitted } from '../../src/dsp/packets/fit.ts';
import type { Packets } from '../../src/dsp/packets/groups.ts';
import type { JobResult } from '../../src/engine/authoring.ts';
import { curvesPlot, verdict } from '../shared/envelope-plots.ts';
import { AMPLITUDE_AXIS, overTime } from '../shared/plotting.ts';

/** Shares of the note's energy. */
const MUCH_LEFT_OUT = 0.01;
const MUCH_OUT_OF_TUNE = 0.05;
/** About 30 cents. */
const OUT_OF_TUNE = 0.0175;

/** The picture shows where a law goes, and not its ripple from frame to frame. */
const DRAWN_RIPPLES = 100;

export const FIT_DISPLAYS = {
  indexes: overTime('Index laws', { label: 'Index', unit: '' }),
  gains: overTime('Gain laws', AMPLITUDE_AXIS),
};

function warningsFor({ tone, bands }: Packets): string[] {
  const energies = tone.amplitudes.map(energyOf);
  const total = totalOf(energies);
  const covered = bands[bands.length - 1].end;
  const mistuned = bands.flatMap(({ first, end, shift, spacing }) =>
    energies
      .slice(first, end)
      .filter((_, i) => Math.abs((shift + (i + 1) * spacing) / tone.ratios[first + i] - 1) > OUT_OF_TUNE),
  );
  const warnings: string[] = [];
  if (totalOf(energies.slice(covered)) > MUCH_LEFT_OUT * total)
    warnings.push(`The packets reach only to partial ${covered}, so the note sounds dull. Use more packets.`);
  if (totalOf(mistuned) > MUCH_OUT_OF_TUNE * total)
    warnings.push(
      'The partials are unevenly spaced, so some sound out of tune. Use more packets, or additive ones.',
    );
  return warnings;
}

export function fitReport(packets: Packets, { fit, error, stored }: Fitted<Fit>): Omit<JobResult, 'outlets'> {
  const nameOf = (l: number): string => `Partials ${packets.bands[l].first + 1}–${packets.bands[l].end}`;
  const plotOf = (law: 'indexes' | 'gains') =>
    curvesPlot(
      fit.packets.map((packet) => smoothed(packet[law], Math.floor(fit.pitches.length / DRAWN_RIPPLES))),
      fit.hop,
      nameOf,
      verdict(error, stored),
    );
  return { plots: { indexes: plotOf('indexes'), gains: plotOf('gains') }, warnings: warningsFor(packets) };
}
