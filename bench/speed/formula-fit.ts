// A formula brings its exact Jacobian, so the peers get theirs too. All run at their defaults.
import { curveFit } from 'dogleg';
import { cminpack, python } from './external.js';
import { fitProblem, MODEL, NAMED_START } from './fit-problem.js';
import { type Benchmark, contender, perScale } from './harness.js';

export const formulaFitBenchmarks = [
  { points: 100, targets: { scipy: 8, cminpack: 1 } },
  { points: 100_000, targets: { scipy: 2, cminpack: 3 } },
].map(({ points, targets }): Benchmark => {
  const problem = perScale((scale) => fitProblem(scale * points));
  return {
    name: `formula fit, ${points.toLocaleString('en')} points`,
    requiredDigits: 8,
    comparedDigits: 10,
    order: 1,
    dogleg(scale) {
      const { data, digitsOf } = problem(scale);
      return contender(
        'Dogleg',
        () => curveFit(MODEL, data, NAMED_START),
        (fit) => (fit.success ? digitsOf(Object.values(fit.parameters)) : 0),
      );
    },
    peers() {
      const { data, start, digitsOf } = problem();
      const scipy = (name: string, exact: boolean) => python(name, 'fit', { ...data, start, exact }, digitsOf);
      return [
        { ...scipy('SciPy curve_fit, Jacobian', true), target: targets.scipy },
        { ...scipy('SciPy curve_fit, differences', false), target: targets.scipy },
        { ...cminpack([points, ...start, ...data.x, ...data.y], digitsOf), target: targets.cminpack },
      ];
    },
  };
});
