/** The place in `f64` where a kernel takes and leaves floats. As arguments or results they would be boxed. */
export const POST = 2;

/** The first word after the post and a kernel's own constants. */
export const FREE = 1024;
