// How a node from outside the package reaches the engine's worklet. Code cannot be posted to one, so the node's
// module is loaded there too, perhaps bundled with its own copy of this file. The two meet in the global scope.
import type { NodeDefinition } from '../../engine/nodes/node.ts';

interface WorkletScope {
  timbrelNodes?: Map<string, NodeDefinition>;
  readonly AudioWorkletProcessor: new () => object;
  readonly registerProcessor?: (name: string, processor: unknown) => void;
}

const scope = globalThis as unknown as WorkletScope;

/** A processor that does nothing. Its name is the one thing about a worklet that the page can ask at once. */
const markerOf = (name: string): string => `timbrel ${name}`;

/** Does nothing outside a worklet. */
export function announce(node: NodeDefinition): void {
  if (!scope.registerProcessor) return;
  scope.timbrelNodes ??= new Map();
  if (!scope.timbrelNodes.has(node.name)) {
    const marker = class extends scope.AudioWorkletProcessor {
      process(): boolean {
        return false;
      }
    };
    scope.registerProcessor(markerOf(node.name), marker);
  }
  scope.timbrelNodes.set(node.name, node);
}

export const announced = (names: readonly string[]): NodeDefinition[] =>
  names.flatMap((name) => scope.timbrelNodes?.get(name) ?? []);

/** Asked on the page. */
export function isAnnounced(context: BaseAudioContext, name: string): boolean {
  try {
    new AudioWorkletNode(context, markerOf(name));
    return true;
  } catch {
    return false;
  }
}
