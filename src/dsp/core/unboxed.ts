// How to keep floats off the heap on the audio thread, where a garbage collection can be heard.
//
// V8 holds a small integer in place, but "boxes" any other number: it allocates a heap number for it. Optimised code
// avoids that within one function, in typed arrays, and in fields that have only ever held numbers. A float is boxed:
// - as the argument or result of a call that is not inlined, as a long function or a call in a rare branch is not;
// - in code that runs too seldom to be optimised;
// - in a `let` that a closure shares;
// - in a field that has held anything else in any object of the same hidden class, V8's record of an object's layout;
// - when it is read by a name in a variable, or from objects of many hidden classes.
//
// A node's author need not care in `create`, `view` or a job, or for work that is done once a note. A box changes no
// sound, and a few of them in each block are harmless. Write plain code, and come here only if the bench's
// `allocation` row shows bytes in steady blocks.

/** A float that a call takes or gives by reference. */
export class Cell {
  constructor(public value = 0) {}
}

const prototypes = new Map<string, object>();

/** A copy of a record of state, with a hidden class of its own: literals that start with the same names share one. */
export function unboxed<Fields extends object>(fields: Fields): Fields {
  const names = Object.keys(fields).join();
  const prototype = prototypes.get(names) ?? {};
  prototypes.set(names, prototype);
  return Object.assign(Object.create(prototype), fields);
}
