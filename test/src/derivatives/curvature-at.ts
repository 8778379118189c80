/** Drives the evaluator's second derivatives alone, at one point. */
import { coreBinary } from '../../../bindings/instance.js';
import { onTestFinished } from 'vitest';
import { Objective } from '../../../src/problem/objective.js';
import { UserObjective } from '../../../src/problem/objective-function.js';
import { readSetting } from '../../../src/api/front-door.js';
import { runSync } from '../../../src/run/task.js';

/** `outside` collects the points beyond the bounds at which f or the gradient was called. */
export function curvatureAt(start, { f, gradient, lower, upper, ...second }) {
  const setting = readSetting('minimize', false, start, { lower, upper }, coreBinary);
  const { workspace, bounds, monitor } = setting;
  onTestFinished(() => workspace.release());
  const outside = [];
  const watched = (callback) => (x, out) => {
    if (bounds && x.some((entry, i) => !(entry >= bounds.lower[i] && entry <= bounds.upper[i]))) outside.push(x);
    return callback(x, out);
  };
  const problem = new UserObjective(setting, watched(f), { gradient: gradient && watched(gradient), ...second });
  const evaluator = new Objective(setting, problem);
  const { curvature, n } = evaluator;
  runSync(evaluator.begin());
  if (curvature.isFormUnknown) runSync(curvature.learnForm());
  return {
    curvature,
    outside,
    evaluations: monitor.evaluations,
    /** Moves to another point, or marks the same one as new. */
    moveTo(x) {
      evaluator.current.x.values.set(x);
      runSync(evaluator.evaluate(evaluator.current));
      runSync(evaluator.differentiate(evaluator.current));
    },
    matrix() {
      runSync(curvature.updateMatrix());
      return [...curvature.reserveMatrix().values];
    },
    times(entries) {
      const [v, out] = [workspace.vector(n), workspace.vector(n)];
      v.values.set(entries);
      runSync(curvature.multiply(v, out));
      return [...out.values];
    },
  };
}

/** The pattern whose rows have these columns. */
export function patternOf(lists, columns = lists.length) {
  const rowPointers = new Int32Array(lists.length + 1);
  lists.forEach((list, i) => (rowPointers[i + 1] = rowPointers[i] + list.length));
  return { rows: lists.length, columns, rowPointers, columnIndices: Int32Array.from(lists.flat()) };
}

/** Σ ½(x_i − x_j)² over the edges of a graph, plus Σ cosh(x_i − 1), which is least at 1. `lists` are the Hessian's rows. */
export function springs(lists) {
  const hessianPattern = patternOf(lists);
  const { rows: n, rowPointers, columnIndices } = hessianPattern;
  function eachEntry(visit) {
    for (let i = 0, k = 0; i < n; i++) for (; k < rowPointers[i + 1]; k++) visit(i, columnIndices[k], k);
  }
  const fill = (x, out) => eachEntry((i, j, k) => (out[k] = i === j ? lists[i].length - 1 + Math.cosh(x[i] - 1) : -1));
  return {
    hessianPattern,
    fill,
    f(x) {
      let sum = 0;
      eachEntry((i, j) => (sum += i === j ? 2 * Math.sinh((x[i] - 1) / 2) ** 2 : (x[i] - x[j]) ** 2 / 4));
      return sum;
    },
    gradient: (x, out) => eachEntry((i, j) => (out[i] += i === j ? Math.sinh(x[i] - 1) : x[i] - x[j])),
    hessian(x) {
      const values = new Float64Array(columnIndices.length);
      fill(x, values);
      return { ...hessianPattern, values };
    },
    hessianProduct: (x, v, out) => eachEntry((i, j) => (out[i] += i === j ? Math.cosh(x[i] - 1) * v[i] : v[i] - v[j])),
  };
}

export const chain = (n) => Array.from({ length: n }, (_, i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < n));

export const grid = (side) =>
  Array.from({ length: side * side }, (_, i) =>
    [i - side, i % side > 0 ? i - 1 : -1, i, (i + 1) % side > 0 ? i + 1 : -1, i + side].filter(
      (j) => j >= 0 && j < side * side,
    ),
  );

/** The last variable is tied to all others. */
export const arrow = (n) => Array.from({ length: n }, (_, i) => (i < n - 1 ? [i, n - 1] : [...Array(n).keys()]));

export const wavy = (n) => Float64Array.from({ length: n }, (_, i) => 1.2 + Math.sin(i));

/** The largest difference of two lists. NaN if either has one. */
export const gap = (a, b) => a.reduce((most, entry, k) => Math.max(most, Math.abs(entry - b[k])), 0);
