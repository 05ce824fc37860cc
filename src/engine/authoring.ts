// Everything that a node's file needs from the engine.
export { UserError } from '../patch/user-error.ts';
export * from './nodes/node.ts';
export { asset, assetList, choice, list, number, optionalAsset, text, toggle } from './nodes/params.ts';
export * from './nodes/plot.ts';
export * from './nodes/ports.ts';
export type { StreamIn, StreamOut, StreamType, Timed } from './nodes/stream.ts';
export * from './nodes/stream-types.ts';
export type { Take } from './nodes/take.ts';
