// The range of floating-point numbers.

/** Above this, squares that underflowed cannot have changed a sum of squares. */
export const SMALLEST_SAFE_SUM: f64 = 1e-280;
