import { minimize, minimizeAsync } from 'dogleg';
import { bfgs, steihaugCg, trustRegion } from 'dogleg/methods';
import type {
  AcceptancePart,
  Context,
  Model,
  ModelPart,
  RadiusPart,
  ReferencePart,
  RescuePart,
  StepPart,
  StepReport,
  Task,
  Trial,
  Vector,
} from 'dogleg/methods';
import type { Check } from './check.js';

interface SpectralModel extends Model {
  curvature: number;
}

/** A multiple of the identity, from the last step. */
const model: ModelPart<SpectralModel> = () => ({
  curvature: 1,
  reset() {
    this.curvature = 1;
  },
  update(s: Vector, y: Vector) {
    if (s.dot(y) > 0) this.curvature = s.dot(y) / s.dot(s);
  },
  multiply(v, out) {
    out.setScaled(this.curvature, v);
  },
});

const step: StepPart<SpectralModel> = (context, spectral) => ({
  solve(radius, out): StepReport {
    const slope = context.gradient.norm();
    const length = Math.min(radius, slope / spectral.curvature);
    out.setScaled(slope > 0 ? -length / slope : 0, context.gradient);
    const predictedDecrease = length * (slope - (spectral.curvature * length) / 2);
    return { length, predictedDecrease, onBoundary: length === radius, negativeCurvature: false, multiplier: 0 };
  },
});

/** The larger of the last two values. */
const reference: ReferencePart = () => {
  let last = 0;
  const part = {
    value: 0,
    reset(value: number) {
      part.value = last = value;
    },
    advance(value: number) {
      part.value = Math.max(last, value);
      last = value;
    },
  };
  return part;
};

const acceptance: AcceptancePart = () => ({ accepts: (trial: Trial) => trial.referenceRatio > 0.01 });

const rescue: RescuePart = (context: Context) => ({
  *rescue(trial, out): Task<boolean> {
    out.setScaled(0.25, trial.step);
    return (yield* context.valueAt(trial.step, 0.25)) < context.value + 0.025 * trial.slope;
  },
});

const radius: RadiusPart = () => ({
  first: () => 1,
  next: ({ ratio, radius, length }) => (ratio < 0.25 ? length / 2 : Math.max(radius, 2 * length)),
});

/** The Hessian, through the products of the context. */
const products: ModelPart = (context) => ({
  reset() {},
  update() {},
  multiply: (v, out) => context.hessianProduct(v, out),
});

export async function run({ equal, near }: Check): Promise<void> {
  const f = ([x, y]: Float64Array): number => Math.cosh(x - 2) + (x - y) ** 2;
  const gradient = ([x, y]: Float64Array): number[] => [Math.sinh(x - 2) + 2 * (x - y), 2 * (y - x)];

  const own = trustRegion({ name: 'spectral', model, step, reference, acceptance, rescue, radius });
  for (const method of [own, trustRegion({ name: 'products', model: products, step: steihaugCg(), radius })]) {
    const results = [
      minimize(f, [0, 5], { method, gradient }),
      await minimizeAsync(async (x) => f(x), [0, 5], { method, gradient: async (x) => gradient(x) }),
    ];
    for (const result of results) {
      equal('status', result.status, 'converged');
      equal('method', result.method, method.name);
      near(method.name, result.x, [2, 2], 1e-5);
    }
  }

  // Unscaled, a part sees the user's own values and gradients.
  const inspecting: AcceptancePart = (context) => {
    const [atTrial, alongStep] = [context.vector(), context.vector()];
    return {
      *accepts(trial): Task<boolean> {
        equal(
          'finite',
          [yield* context.trialGradient(atTrial), yield* context.gradientAt(trial.step, 1, alongStep)],
          [true, true],
        );
        alongStep.addScaled(-1, atTrial);
        near('the two gradients', alongStep.maxNorm(), 0);
        near('slope', context.gradient.dot(trial.step), trial.slope);
        near('decrease', context.value - trial.value, trial.decrease);
        equal('size', [context.n, trial.step.values.length], [2, 2]);
        return trial.ratio > 0.01;
      },
    };
  };
  const method = trustRegion({ model: bfgs(), acceptance: inspecting, scaled: false });
  near('inspected', minimize(f, [0, 5], { method, gradient }).x, [2, 2], 1e-5);
}
