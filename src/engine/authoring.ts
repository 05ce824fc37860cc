// Everything that a node's file needs from the engine.
export { UserError } from '../patch/user-error.ts';
export * from './node.ts';
export { asset, assetList, choice, list, number, optionalAsset, text, toggle } from './params.ts';
export * from './plot.ts';
export * from './ports.ts';
export type { StreamIn, StreamOut, StreamType, Timed } from './stream.ts';
export * from './stream-types.ts';
export type { Take } from './take.ts';
