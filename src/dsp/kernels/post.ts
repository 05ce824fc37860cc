/** The place in `f64` where a kernel takes and leaves fractions. As arguments or results they would be boxed. */
export const POST = 2;
