// The `params` that a node reads. A float is boxed when it is stored under a name that is held in a variable,
// so each lies in an array instead, behind a getter that is short enough to be inlined.
import type { NodeDefinition } from '../nodes/node.ts';

export interface ParamRecord extends Record<string, unknown> {
  readonly $floats: Float64Array;
  /** Where each name lies in `$floats`. */
  readonly $slots: ReadonlyMap<string, number>;
}

interface Layout {
  readonly prototype: Pick<ParamRecord, '$slots'>;
  readonly getters: PropertyDescriptorMap;
}

const getterAt = (slot: number): PropertyDescriptor => ({
  enumerable: true,
  get(this: ParamRecord): number {
    return this.$floats[slot];
  },
});

/** Whole numbers stay plain: they need no box, and as floats they would slow the loops that they count. */
function layoutOf({ params }: NodeDefinition): Layout {
  const names = Object.entries(params)
    .filter(([, spec]) => spec.kind === 'number' && !spec.integer)
    .map(([name]) => name);
  return {
    prototype: { $slots: new Map(names.map((name, slot) => [name, slot])) },
    getters: Object.fromEntries(names.map((name, slot) => [name, getterAt(slot)])),
  };
}

/** Copies of a node share a layout, and so a hidden class. */
const layouts = new WeakMap<NodeDefinition, Layout>();

export function newParams(
  definition: NodeDefinition,
  settings: Readonly<Record<string, unknown>>,
): ParamRecord {
  const layout = layouts.get(definition) ?? layoutOf(definition);
  layouts.set(definition, layout);
  const { prototype, getters } = layout;
  const floats = new Float64Array(prototype.$slots.size);
  const params = Object.create(prototype, { $floats: { value: floats } });
  for (const name of Object.keys(definition.params)) {
    const setting = settings[name];
    const slot = prototype.$slots.get(name);
    if (slot !== undefined) floats[slot] = setting as number;
    // A whole number may arrive in a box, and would turn its field into one for floats. Rounding takes it out.
    const value = typeof setting === 'number' ? Math.round(setting) : setting;
    Object.defineProperty(
      params,
      name,
      slot === undefined ? { value, enumerable: true, writable: true } : getters[name],
    );
  }
  return params;
}
