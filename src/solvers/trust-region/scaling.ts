/**
 * Scales for the variables of a scalar function.
 *
 * Dividing each variable by its own size would remove the units, but would wreck a well-scaled problem whose start
 * has an entry that happens to be small. So all variables share one scale, except where the evidence rules it out.
 */
import type { Objective } from '../../problem/objective.js';
import { widthOf } from '../../api/input/bounds.js';
import type { Task } from '../../run/task.js';
import { positiveMedian } from '../../problem/scale.js';
import type { Frame } from './frame.js';
import type { Model } from './parts.js';

/** A variable keeps the common scale unless its own differs by more than this factor. */
const LEEWAY = 10;
/** A gradient below this fraction of f is rounding, and says nothing of f's scale. */
const LEAST_UNIT = Number.EPSILON;

/** Scales the variables, and then f so that the entries of the gradient have the given root mean square. */
export function automaticScaling(gradientSize: number): (frame: Frame<Objective>, model: Model) => Task<void> {
  return (frame, model) => scaleProblem(frame, model, gradientSize);
}

function* scaleProblem(frame: Frame<Objective>, model: Model, gradientSize: number): Task<void> {
  if (model.isHessianMatrix || model.sparse) yield* scaleByCurvature(frame);
  else scaleByGradient(frame);
  frame.refresh();
  dropHeld(frame, frame.gradient.values);
  const size = frame.gradient.norm() / Math.sqrt(frame.n);
  const unit = Math.max(size, LEAST_UNIT * Math.abs(frame.value)) / gradientSize;
  frame.unit = unit > 1 / Number.MAX_VALUE && unit < Infinity ? unit : 1;
}

/**
 * From the point and its gradient. The scale of x_i is at least |x_i|, and at most the distance over which g_i would
 * change f by as much as any variable can: max_j |g_j·x_j| / |g_i|. Narrow bounds limit it too.
 */
function scaleByGradient(frame: Frame<Objective>): void {
  const { current, differences, bounds, scale, n } = frame.evaluator;
  frame.gradient.copyFrom(current.gradient);
  const [x, g, sizes] = [current.x.values, frame.gradient.values, frame.scale.values];
  dropHeld(frame, g);
  let reach = 0;
  for (let i = 0; i < n; i++) {
    // A variable that is next to zero, as on a tiny bound, has no size of its own.
    const size = frame.evaluator.isNegligible(i, Math.abs(x[i])) ? 0 : Math.abs(x[i]);
    sizes[i] = Math.min(size, differences?.length(i, x[i]) ?? Infinity);
    reach = Math.max(reach, Math.abs(g[i]) * sizes[i]);
    // One that has turned out to be tiny says nothing of the others.
    if (scale.isLowered(i)) sizes[i] = 0;
  }
  const common = positiveMedian(sizes) ?? 1;
  for (let i = 0; i < n; i++) {
    const most = Math.min(reach > 0 ? reach / Math.abs(g[i]) : Infinity, LEEWAY * widthOf(bounds, i) || Infinity);
    if (scale.isLowered(i)) sizes[i] = frame.evaluator.size(i);
    else if (sizes[i] <= LEEWAY * common) sizes[i] = most < common / LEEWAY ? most : common;
  }
}

/** The same, and then no variable's scaled curvature is left far from the others'. */
function* scaleByCurvature(frame: Frame<Objective>): Task<void> {
  const { curvature, current } = frame.evaluator;
  curvature.recalibrate();
  const isFinite = yield* curvature.isSparse ? curvature.updateSparse() : curvature.updateMatrix();
  scaleByGradient(frame);
  if (!isFinite) return;
  const diagonal = curvature.diagonal();
  const scale = frame.scale.values;
  const stiffness = scale.map((size, i) => size * Math.sqrt(Math.abs(diagonal[i])));
  const common = positiveMedian(stiffness) ?? Infinity;
  stiffness.forEach((own, i) => {
    if (!(own > LEEWAY ** 2 * common)) return;
    // A scale below the way that the variable has to go would make the region huge for all others.
    const way = Math.max(Math.sqrt(Math.abs(current.value)), Math.abs(current.gradient.values[i]) * (scale[i] / own));
    scale[i] *= Math.min(Math.max(LEEWAY * common, way) / own, 1);
  });
}

/** A slope against a bound moves nothing, however steep it is. */
function dropHeld({ evaluator }: Frame<Objective>, gradient: Float64Array): void {
  for (let i = 0; evaluator.bounds && i < evaluator.n; i++)
    if (evaluator.isActive(evaluator.current, i)) gradient[i] = 0;
}
