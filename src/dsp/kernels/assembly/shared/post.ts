/** Floats are handed in and out as doubles at this address, since as arguments or results they would be boxed. */
export const POST: usize = 16;
