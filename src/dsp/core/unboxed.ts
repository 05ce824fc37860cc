// Homes for floats on the audio thread. V8 allocates a box for a float that passes through a call
// which it has not inlined, or that is put in a closure's `let`, or in a field that has ever held anything else.

/** A float that a call takes or gives by reference. */
export class Cell {
  constructor(public value = 0) {}
}

const prototypes = new Map<string, object>();

/**
 * A copy of a record of state, with a hidden class of its own. A plain literal shares its class with any that
 * starts with the same names, and one of those may hold a string where this holds a float.
 */
export function unboxed<Fields extends object>(fields: Fields): Fields {
  const names = Object.keys(fields).join();
  const prototype = prototypes.get(names) ?? {};
  prototypes.set(names, prototype);
  return Object.assign(Object.create(prototype), fields);
}
