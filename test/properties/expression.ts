/**
 * Functions of a vector z that know their exact derivatives. `value(z)` is a number. `expand(z, hasHessian)` gives the
 * `value`, the `gradient`, the `hessian` if asked, and `size`, a bound on the value's rounding error in units of ε.
 * `addGradient(z, weight, total)` is a quicker way to the gradient alone.
 */
import { addTo, list, plus, times, zeros } from './algebra.js';

const square = (n, entry) => list(n, (i) => list(n, (k) => entry(i, k)));

/** a·(z − origin) + constant. */
export function affine(a, origin, constant = 0) {
  const flat = Array(a.length).fill(zeros(a.length));
  function value(z) {
    let total = 0;
    for (let j = 0; j < a.length; j++) total += a[j] * (z[j] - origin[j]);
    return total + constant;
  }
  const size = (z) => a.reduce((total, aj, j) => total + Math.abs(aj) * (Math.abs(z[j]) + Math.abs(origin[j])), 0);
  const expand = (z) => ({ value: value(z), gradient: a, hessian: flat, size: size(z) + Math.abs(constant) });
  const addGradient = (_, weight, total) => addTo(total, weight, a);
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
    const n = z.length;
    const [gradient, hessian] = [zeros(n), hasHessian && list(n, () => zeros(n))];
    let [total, size] = [0, 0];
    for (let k = 0; k < terms.length; k++) {
      const part = terms[k].expand(z, hasHessian);
      total += weights[k] * part.value;
      size += Math.abs(weights[k]) * part.size;
      addTo(gradient, weights[k], part.gradient);
      for (let i = 0; hasHessian && i < n; i++) addTo(hessian[i], weights[k], part.hessian[i]);
    }
    return { value: total + constant, gradient, hessian, size: size + Math.abs(constant) };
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
    function rowOf(entries, i) {
      const row = zeros(z.length);
      for (let k = 0; k < z.length; k++) row[k] = slope * entries[k] + bend * (gradient[i] * gradient[k]);
      return row;
    }
    return {
      value,
      gradient: times(slope, gradient),
      hessian: hasHessian && hessian.map(rowOf),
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
/** 1 where the inner function is positive, and otherwise 0. */
export const step = lift(
  (u) => Number(u > 0),
  () => 0,
  () => 0,
);
export const sumOfSquares = (terms) => sum(terms.map(squared));

/** Σ weights[j]·(z_j − centre[j])². Its cost grows with n, where that of the same `sum` grows with n². */
export function bowl(weights, centre) {
  const hessian = square(centre.length, (i, k) => (i === k ? 2 * weights[i] : 0));
  function value(z) {
    let total = 0;
    for (let j = 0; j < z.length; j++) total += weights[j] * (z[j] - centre[j]) * (z[j] - centre[j]);
    return total;
  }
  function addGradient(z, weight, total) {
    for (let j = 0; j < z.length; j++) total[j] += 2 * weight * weights[j] * (z[j] - centre[j]);
  }
  function expand(z) {
    const gradient = zeros(z.length);
    addGradient(z, 1, gradient);
    const size = gradient.reduce((total, g, j) => total + Math.abs(g) * (Math.abs(z[j]) + Math.abs(centre[j])), 0);
    return { value: value(z), gradient, hessian, size };
  }
  return { value, expand, addGradient };
}
