/** The problem that a user's scalar function and its derivatives make. */
import { type Callback, type Fields, readFunction, readOptionalFunction } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import type { Point } from '../derivatives/context.js';
import type { SecondDerivatives } from '../derivatives/hessian/source.js';
import { SuppliedHessian } from '../derivatives/hessian/supplied.js';
import { perVariable, UserDerivative } from '../derivatives/supplied.js';
import type { UserFunction } from '../run/monitor.js';
import type { ScalarProblem } from './problem.js';
import type { Setting } from './setting.js';

export const OBJECTIVE_DERIVATIVES = ['gradient', 'hessian', 'hessianProduct', 'hessianPattern'];

export class UserObjective implements ScalarProblem {
  readonly count = 1;
  readonly isExact = false;
  readonly gradient: ScalarProblem['gradient'];
  readonly second: SecondDerivatives;
  private readonly f: UserFunction;
  /** f again, where it gives the gradient with the value. */
  private readonly combined: UserDerivative | undefined;

  constructor(
    private readonly setting: Setting,
    input: unknown,
    options: Fields,
  ) {
    const { monitor, variables } = setting;
    const f = readFunction('f', input);
    this.f = { name: 'f', counts: 'function', callback: f };
    if (options.gradient === true) {
      const callback: Callback = (x, out) => {
        monitor.evaluations.gradient++;
        return f(x, out);
      };
      this.combined = new UserDerivative(monitor, variables, { ...this.f, callback }, perVariable(variables), true);
      this.gradient = 'with-value';
    } else if (options.gradient !== undefined && options.gradient !== false) {
      const callback = readFunction('gradient', options.gradient);
      const user: UserFunction = { name: 'gradient', counts: 'gradient', callback };
      const derivative = new UserDerivative(monitor, variables, user, perVariable(variables));
      this.gradient = (point) => derivative.fill(point.x, point.gradient);
    }
    const hessian = readOptionalFunction('hessian', options.hessian);
    this.second = {
      hessian: hessian && ((evaluator, declared) => new SuppliedHessian(evaluator, hessian, declared)),
      product: readOptionalFunction('hessianProduct', options.hessianProduct),
      pattern: options.hessianPattern,
    };
  }

  request(point: Point): unknown {
    if (this.combined) return this.combined.request(point.x, point.gradient);
    const { monitor, variables } = this.setting;
    return monitor.request(this.f, variables.toArgument(point.x.values));
  }

  receive(point: Point, value: unknown): void {
    if (typeof value !== 'number') throw new TypeError(`f must return a number, but returned ${describe(value)}`);
    point.plain.values[0] = value;
  }
}
