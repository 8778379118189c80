/**
 * Functions of a vector z that know their exact derivatives. `value(z)` is a number. `expand(z, hasHessian)` gives the
 * `value`, the `gradient`, the `hessian` if asked, and `size`, a bound on the value's rounding error in units of ε.
 * `addGradient(z, weight, total)` is a quicker way to the gradient alone.
 */
import { dot, list, plus, times } from './algebra.js';

const square = (n, entry) => list(n, (i) => list(n, (k) => entry(i, k)));

/** a·(z − origin) + constant. */
export function affine(a, origin, constant = 0) {
  const flat = square(a.length, () => 0);
  function value(z) {
    let total = 0;
    for (let j = 0; j < a.length; j++) total += a[j] * (z[j] - origin[j]);
    return total + constant;
  }
  const size = (z) => a.reduce((total, aj, j) => total + Math.abs(aj) * (Math.abs(z[j]) + Math.abs(origin[j])), 0);
  const expand = (z) => ({ value: value(z), gradient: a, hessian: flat, size: size(z) + Math.abs(constant) });
  function addGradient(_, weight, total) {
    for (let j = 0; j < a.length; j++) total[j] += weight * a[j];
  }
  return { value, expand, addGradient, slopes: a };
}

/** Σ weights[k]·terms[k] + constant. */
export function sum(terms, weights = terms.map(() => 1), constant = 0) {
  function value(z) {
    let total = 0;
    for (let k = 0; k < terms.length; k++) total += weights[k] * terms[k].value(z);
    return total + constant;
  }
  function expand(z, hasHessian) {
    const parts = terms.map((term) => term.expand(z, hasHessian));
    const add = (pick) => parts.reduce((total, part, k) => total + weights[k] * pick(part), 0);
    return {
      value: add((part) => part.value) + constant,
      gradient: z.map((_, j) => add((part) => part.gradient[j])),
      hessian: hasHessian && square(z.length, (i, k) => add((part) => part.hessian[i][k])),
      size:
        dot(
          weights.map(Math.abs),
          parts.map((part) => part.size),
        ) + Math.abs(constant),
    };
  }
  function addGradient(z, weight, total) {
    for (let k = 0; k < terms.length; k++) terms[k].addGradient(z, weight * weights[k], total);
  }
  return { value, expand, addGradient };
}

export const shifted = (term, constant) => sum([term], [1], constant);

export function product(left, right) {
  function expand(z, hasHessian) {
    const [a, b] = [left.expand(z, hasHessian), right.expand(z, hasHessian)];
    const cross = (i, k) => a.gradient[i] * b.gradient[k] + b.gradient[i] * a.gradient[k];
    return {
      value: a.value * b.value,
      gradient: plus(times(b.value, a.gradient), a.value, b.gradient),
      hessian:
        hasHessian && square(z.length, (i, k) => b.value * a.hessian[i][k] + a.value * b.hessian[i][k] + cross(i, k)),
      size: Math.abs(b.value) * a.size + Math.abs(a.value) * b.size,
    };
  }
  function addGradient(z, weight, total) {
    left.addGradient(z, weight * right.value(z), total);
    right.addGradient(z, weight * left.value(z), total);
  }
  return { value: (z) => left.value(z) * right.value(z), expand, addGradient };
}

/** Lifts a function of one number, given with its two derivatives. */
const lift = (f, first, second) => (inner) => ({
  value: (z) => f(inner.value(z)),
  addGradient: (z, weight, total) => inner.addGradient(z, weight * first(inner.value(z)), total),
  expand(z, hasHessian) {
    const { value: u, gradient, hessian, size } = inner.expand(z, hasHessian);
    const [value, slope, bend] = [f(u), first(u), second(u)];
    return {
      value,
      gradient: times(slope, gradient),
      hessian: hasHessian && square(z.length, (i, k) => slope * hessian[i][k] + bend * (gradient[i] * gradient[k])),
      size: Math.abs(value) + Math.abs(slope) * size,
    };
  },
});

export const power = (inner, p) =>
  lift(
    (u) => u ** p,
    (u) => p * u ** (p - 1),
    (u) => p * (p - 1) * u ** (p - 2),
  )(inner);
export const squared = lift(
  (u) => u * u,
  (u) => 2 * u,
  () => 2,
);
export const exp = lift(Math.exp, Math.exp, Math.exp);
export const log = lift(
  Math.log,
  (u) => 1 / u,
  (u) => -1 / u ** 2,
);
export const sin = lift(Math.sin, Math.cos, (u) => -Math.sin(u));
export const cos = lift(
  Math.cos,
  (u) => -Math.sin(u),
  (u) => -Math.cos(u),
);
export const atan = lift(
  Math.atan,
  (u) => 1 / (1 + u * u),
  (u) => (-2 * u) / (1 + u * u) ** 2,
);
export const sumOfSquares = (terms) => sum(terms.map(squared));
