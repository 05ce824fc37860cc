import code, { type Routines } from '../kernels/compiled/spectra.ts';
import { sharedKernel } from '../kernels/kernel.ts';
import { Scratch } from '../kernels/scratch.ts';

/** The FFT and the loops around it share one memory, so that a frame is copied in once and stays there. */
export const spectraKernel = sharedKernel<Routines>(code);

export const spectraScratch = (): Scratch => new Scratch(spectraKernel);
