// Dogleg's entries: the four defaults of `minimize`, and every method for it that `dogleg/methods` exports.
import { minimize, type MinimizeOptions } from '../../src/index.js';
import * as exported from '../../src/methods.js';
import type { MinimizeMethod } from '../../src/methods.js';
import { type Ending, judge } from './judge.js';
import { Cutoff, Meter } from './meter.js';
import { type Benchmarked, derivativeKinds, type Derivatives, type Solver } from './solver.js';

/** A method that is not named here gets the gradient. */
const MEANT_FOR: Partial<Record<string, Derivatives>> = {
  newton: 'hessian',
  filterRetrospective: 'hessian',
  curvilinearPath: 'hessian',
  secondOrderSteplength: 'hessian',
  nelderMead: 'none',
};

/** Each method at its default parameters, by the name of its factory. */
export const minimizeMethods = new Map(
  Object.entries(exported).flatMap(([name, factory]): [string, MinimizeMethod][] => {
    const method = methodOf(factory);
    return method ? [[name, method]] : [];
  }),
);

export const doglegSolvers: Solver[] = [
  ...derivativeKinds.map((given) => solver('Dogleg default', given)),
  ...Array.from(minimizeMethods, ([name, method]) => solver(name, MEANT_FOR[name] ?? 'gradient', method)),
];

function methodOf(factory: unknown): MinimizeMethod | undefined {
  if (typeof factory !== 'function') return undefined;
  try {
    const made: Partial<MinimizeMethod> | undefined = factory();
    return made?.solves?.minimize ? (made as MinimizeMethod) : undefined;
  } catch {
    // What cannot be made without arguments is a part or a builder of methods.
    return undefined;
  }
}

export function solver(name: string, given: Derivatives, method?: MinimizeMethod): Solver {
  return {
    name,
    kind: method ? 'method' : 'default',
    given,
    run: (problems) =>
      problems.map((problem) => {
        const meter = new Meter(problem);
        return judge(problem, meter, solve(problem, meter, given, method));
      }),
  };
}

function solve(
  { start, lower, upper }: Benchmarked,
  meter: Meter,
  given: Derivatives,
  method?: MinimizeMethod,
): Ending {
  const { value, gradient, hessian, hessianProduct } = meter;
  const derivatives: Record<Derivatives, MinimizeOptions> = {
    none: {},
    gradient: { gradient },
    products: { gradient, hessianProduct },
    hessian: { gradient, hessian },
  };
  try {
    // Like SciPy's, the limit on iterations is lifted, which leaves the budget.
    const { status, success, x } = minimize(value, start, {
      ...derivatives[given],
      lower,
      upper,
      method,
      maxIterations: 1e9,
    });
    return { status, claimed: success ? x : undefined };
  } catch (error) {
    return { status: error instanceof Cutoff ? error.status : `error: ${String(error)}` };
  }
}
