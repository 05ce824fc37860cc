import code, { type Routines } from '../kernels/compiled/harmonics.ts';
import { sharedKernel } from '../kernels/kernel.ts';

export const harmonicsKernel = sharedKernel<Routines>(code);
