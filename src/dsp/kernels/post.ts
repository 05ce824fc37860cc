/** The place in `f64` where a routine takes and leaves its float arguments and results, unboxed. */
export const POST = 2;

/** The first word after those, and a kernel's own constants. */
export const FREE = 1024;
