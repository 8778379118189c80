import {
  checkDerivatives,
  formula,
  minimize,
  minimizeAsync,
  minimizeScalar,
  minimizeScalarAsync,
  progressTable,
} from 'dogleg';
import type { Constraint, IterationState, MinimizeOptions, MinimizeResult, SparseMatrix, Status } from 'dogleg';
import type { Check } from './check.js';

const valley = ([x, y]: Float64Array): number => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
const gradient = ([x, y]: Float64Array): number[] => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)];

export async function run({ equal, near }: Check): Promise<void> {
  const plain: MinimizeResult = minimize(valley, [-1.2, 1]);
  const status: Status = plain.status;
  equal('status', status, 'converged');
  near('by differences', plain.x, [1, 1], 1e-5);
  near('value', plain.value, 0);

  const options: MinimizeOptions = {
    gradient,
    hessian: ([x, y], out) => out.set([1200 * x * x - 400 * y + 2, -400 * x, -400 * x, 200]),
  };
  near('with a Hessian', minimize(valley, [-1.2, 1], options).x, [1, 1]);
  equal('derivatives', checkDerivatives(valley, [0.3, 0.7], options).agrees, true);
  equal('a wrong gradient', checkDerivatives(valley, [0.3, 0.7], { gradient: () => [1, 1] }).gradient?.agrees, false);

  const joint = minimize(
    ({ a }, slope) => {
      slope.a = 2 * (a - 3);
      return (a - 3) ** 2;
    },
    { a: 0 },
    { gradient: true },
  );
  near('value and gradient at once', joint.x.a, 3);

  const bounded = minimize(formula('100 * (y - x^2)^2 + (1 - x)^2'), { x: -1.2, y: 1 }, { upper: { x: 0.5 } });
  near('bounded', [bounded.x.x, bounded.x.y], [0.5, 0.25]);
  // @ts-expect-error The result has the names of the start.
  equal('an unknown name', bounded.x.z, undefined);

  const hessian: SparseMatrix = { rows: 2, columns: 2, rowPointers: [0, 1, 2], columnIndices: [0, 1], values: [2, 4] };
  const sparse = minimize(([a, b]) => (a - 1) ** 2 + 2 * (b - 2) ** 2, new Float64Array(2), {
    gradient: ([a, b]) => [2 * (a - 1), 4 * (b - 2)],
    hessian: () => hessian,
  });
  near('sparse', sparse.x, [1, 2]);

  const disc: Constraint<{ a: number; b: number }> = {
    value: ({ a, b }) => a * a + b * b,
    jacobian: ({ a, b }) => ({ a: 2 * a, b: 2 * b }),
    upper: 2,
  };
  const constrained = minimize('a + b', { a: 0.5, b: 0 }, { constraints: [disc, { matrix: { a: 1 }, lower: -5 }] });
  near('constrained', [constrained.x.a, constrained.x.b, constrained.violation], [-1, -1, 0]);
  near('multipliers', constrained.multipliers, [-0.5, 0], 1e-5);

  const lines: string[] = [];
  minimize(valley, [-1.2, 1], { onIteration: progressTable({ every: 5, log: (line) => lines.push(line) }) });
  equal('progress', lines.length > 1, true);

  const signal = { aborted: false };
  const onIteration = ({ iteration }: IterationState<number[]>): void => {
    signal.aborted = iteration >= 2;
  };
  equal('signal', minimize(valley, [-1.2, 1], { signal, onIteration }).status, 'stopped');
  equal('iterations', minimize(valley, [-1.2, 1], { maxIterations: 2 }).status, 'iteration-limit');
  equal('evaluations', minimize(valley, [-1.2, 1], { maxEvaluations: 5 }).status, 'evaluation-limit');

  near(
    'async',
    (await minimizeAsync(async (x) => valley(x), [-1.2, 1], { gradient: async (x) => gradient(x) })).x,
    [1, 1],
  );
  near('scalar', minimizeScalar((x) => x * Math.log(x), [0, 1]).x, 1 / Math.E);
  near('async scalar', (await minimizeScalarAsync(async (x) => (x - 2) ** 2, [0, 5])).x, 2);
}
