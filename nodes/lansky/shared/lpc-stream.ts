import { copyLpc, type LpcFrame, silentLpc } from '../../../src/dsp/frames/lpc.ts';
import { allFinite, type StreamType, stream } from '../../../src/engine/authoring.ts';
import { envelopePlot } from './plots.ts';

export const LPC: StreamType<LpcFrame> = {
  name: 'lpc',
  family: 'frame',
  make: silentLpc,
  copy: copyLpc,
  isFinite: ({ reflections, poles, residual, pitch, level, shift, softness }) =>
    allFinite(reflections, poles) && Number.isFinite(residual + pitch + level + shift + softness),
  show: envelopePlot,
};

export const lpcFrames = stream(LPC);
