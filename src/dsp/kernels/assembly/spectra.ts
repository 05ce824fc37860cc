// The FFT, and the loops that fill it and read it, in one memory.

export { forward, inverse } from './shared/fft';
export { findCandidates } from './spectra/candidates';
export { correlate } from './spectra/correlation';
export { addGrain, drawGrain, ramp } from './spectra/grains';
export { gatherLines, sumBands, toPower, weightedSum } from './spectra/lines';
export { cutFloor, drawFloor, findFloors, toMagnitudes } from './spectra/peaks';
export { resample, taper, weigh } from './spectra/slices';
