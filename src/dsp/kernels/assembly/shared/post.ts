/** The address at which routines take and leave float arguments and results, as doubles, unboxed. */
export const POST: usize = 16;
