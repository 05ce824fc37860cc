// `timbrel/authoring`: all that a node from outside the package needs. It is small, and loads in a worklet.
import { announce } from '../browser/audio/own-nodes.ts';
import { defineNode as checkTypes, type NodeDefinition } from '../engine/nodes/node.ts';

export type { Sound } from '../dsp/core/sound.ts';
export { setPartialCount } from '../dsp/frames/partials.ts';
export { BLOCK, type NodeDefinition, type Processor } from '../engine/nodes/node.ts';
export { asset, choice, list, number, text, toggle } from '../engine/nodes/params.ts';
export { features, noise, notes, partials, result, signal, triggers, value } from '../engine/nodes/ports.ts';

/** Declares a node. In an audio worklet, it also makes the node known to the patches mounted there. */
export const defineNode: typeof checkTypes = (definition) => {
  const node: NodeDefinition = checkTypes(definition);
  announce(node);
  return node;
};
