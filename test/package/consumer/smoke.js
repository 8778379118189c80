// The program that every runtime runs. It uses nothing but the package and the language.
import { curveFit, findRoot, leastSquares, minimize, minimizeAsync } from 'dogleg';
import { solve } from 'dogleg/linalg';
import { levenbergMarquardt } from 'dogleg/methods';
import { exponentialDecay } from 'dogleg/models';

const rosenbrock = (x) => 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2;

/** Solves a problem of each kind, and returns the answers as JSON. */
export async function smoke() {
  const times = [0, 1, 2, 3, 4, 5];
  const decay = { x: times, y: times.map((t) => 3 * Math.exp(-0.5 * t)) };
  const results = {
    minimize: minimize(rosenbrock, [-1.2, 1]),
    minimizeAsync: await minimizeAsync(async (x) => rosenbrock(x), [-1.2, 1]),
    leastSquares: leastSquares((x) => [x[0] - 2, x[0] * x[1] - 6, x[1] ** 2 - 9], [1, 1], {
      method: levenbergMarquardt(),
    }),
    curveFit: curveFit((t, { a, k }) => a * Math.exp(-k * t), decay, { a: 1, k: 1 }),
    readyModel: curveFit(exponentialDecay({ baseline: false }), decay),
    findRoot: findRoot((x) => [x[0] ** 2 + x[1] ** 2 - 25, x[1] - x[0] - 1], [1, 1]),
  };
  const answers = Object.entries(results).map(([name, { status, x, parameters }]) => [
    name,
    { status, x: Object.values(parameters ?? x) },
  ]);
  const solution = solve(
    [
      [2, 1],
      [1, 3],
    ],
    [4, 7],
  );
  return JSON.stringify({ ...Object.fromEntries(answers), solve: Array.from(solution) });
}
