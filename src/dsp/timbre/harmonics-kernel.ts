import code from '../kernels/compiled/harmonics.ts';
import { sharedKernel } from '../kernels/kernel.ts';

export const harmonicsKernel = sharedKernel<{
  readBody(points: number, lastPoint: number, intervals: number, levels: number, count: number): void;
  shape(levels: number, body: number, cents: number, count: number): void;
}>(code);
