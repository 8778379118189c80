/**
 * The matrix of `bfgs({ rescale: false, concave: 'update' })`, held as I plus its rank-one terms. A short run with
 * thousands of variables then takes milliseconds, where the dense matrix takes seconds.
 */
export const unrolledBfgs = (mostUpdates) => (context) => {
  const vectors = Array.from({ length: 2 * mostUpdates }, () => context.vector());
  const divisors = [];
  const multiply = (v, out) => {
    out.copyFrom(v);
    divisors.forEach((divisor, i) => out.addScaled(vectors[i].dot(v) / divisor, vectors[i]));
  };
  return {
    multiply,
    reset: () => void (divisors.length = 0),
    update(s, y) {
      const [product, change] = vectors.slice(divisors.length);
      multiply(s, product);
      change.copyFrom(y);
      divisors.push(-s.dot(product), s.dot(y));
    },
  };
};
