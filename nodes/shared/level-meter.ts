import { type Block, holdPeak } from '../../src/dsp/core/blocks.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { type Decibels, gainToDb, type Hertz } from '../../src/dsp/core/units.ts';
import { BLOCK, type Plot } from '../../src/engine/authoring.ts';
import { axisOf, displayOf } from './plotting.ts';

export const METER = displayOf('meter', 'Peak level', axisOf('Channel'), axisOf('Peak', 'dB', [-60, 0]));

const FALL_DB_PER_SECOND = 40;

/** Peaks that fall back slowly enough to read. */
export class LevelMeter {
  private readonly peaks: readonly Cell[];
  private readonly fall: number;

  constructor(channelCount: number, sampleRate: Hertz) {
    this.peaks = Array.from({ length: channelCount }, () => new Cell());
    this.fall = 10 ** ((-FALL_DB_PER_SECOND * BLOCK) / sampleRate / 20);
  }

  measure(channel: number, block: Block): void {
    const peak = this.peaks[channel];
    peak.value = Math.max(1e-7, peak.value * this.fall);
    holdPeak(block, peak);
  }

  levelOf(channel: number): Decibels {
    return gainToDb(this.peaks[channel].value);
  }

  plot(): Plot {
    const y = Float32Array.from(this.peaks, (_, channel) => this.levelOf(channel));
    return { layers: [{ mark: 'bars', name: 'Peak', y }] };
  }
}
