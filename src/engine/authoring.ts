// What a node's file needs from the engine. The package exports all of it as `timbrel/authoring`, so a name here
// is there for good.
export type { Sound } from '../dsp/core/sound.ts';
export { unboxed } from '../dsp/core/unboxed.ts';
export { dbToGain, gainToDb } from '../dsp/core/units.ts';
export { copyFeatures, type Features } from '../dsp/frames/features.ts';
export { levelsAt } from '../dsp/frames/levels.ts';
export { copyLpc, type LpcFrame } from '../dsp/frames/lpc.ts';
export { copyNoise, type NoiseEnvelope } from '../dsp/frames/noise.ts';
export { copyPartials, type Layout, type Partials, setPartialCount } from '../dsp/frames/partials.ts';
export type { Note } from '../dsp/notes/score.ts';
export { UserError } from '../patch/user-error.ts';
export { frameMapper } from './nodes/frame-mapper.ts';
export type {
  Family,
  JobResult,
  NodeContext,
  NodeDefinition,
  ParamValues,
  Processor,
  Surroundings,
} from './nodes/node.ts';
export { BLOCK, BUTTON_VIEW, defineNode } from './nodes/node.ts';
export { asset, assetList, choice, list, number, optionalAsset, text, toggle } from './nodes/params.ts';
export type { Axis, Display, Layer, Plot, Regions, Series } from './nodes/plot.ts';
export { FREQUENCY_AXIS, LEVEL_AXIS, partialsSeries, spectrumDisplay } from './nodes/plot.ts';
export type { NumberEnd, NumberPort, SignalEnd } from './nodes/ports.ts';
export {
  displayOnly,
  extra,
  features,
  lpcFrames,
  noise,
  notes,
  partials,
  result,
  signal,
  triggers,
  value,
} from './nodes/ports.ts';
export type { StreamIn, StreamOut, StreamType, Timed } from './nodes/stream.ts';
export { FEATURES, LPC, NOISE, NOTES, PARTIALS } from './nodes/stream-types.ts';
export type { Take } from './nodes/take.ts';
