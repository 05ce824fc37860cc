// `timbrel/authoring`: all that a node from outside the package needs. It is small, and loads in a worklet.
import { announce } from '../browser/audio/own-nodes.ts';
import { defineNode as checkTypes, type NodeDefinition } from '../engine/nodes/node.ts';

export * from '../engine/authoring.ts';

/** Declares a node. In an audio worklet, it also makes the node known to the patches mounted there. */
export const defineNode: typeof checkTypes = (definition) => {
  const node: NodeDefinition = checkTypes(definition);
  announce(node);
  return node;
};
