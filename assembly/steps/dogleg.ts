// Powell's dogleg: the path from 0 to the Cauchy point, the minimum along −g, and on to the Newton point.
// Powell, "A hybrid method for nonlinear equations".
import { combine, copy, dot, norm, scale } from '../vector';
import { distanceToBoundary, normalize } from './geometry';
import { Report } from './report';

/**
 * The point where the path leaves the region, or its end. B·newton = −g for a positive definite B, and `curvature` is
 * gᵀBg/gᵀg. A Newton point that is not finite ends the path at the Cauchy point.
 * The state is a report. Workspace: n.
 */
export function doglegStep(
  state: usize,
  n: i32,
  g: usize,
  newton: usize,
  curvature: f64,
  radius: f64,
  step: usize,
  work: usize,
): void {
  const report = changetype<Report>(state);
  const newtonLength = norm(n, newton);
  if (newtonLength <= radius && takeWhole(report, n, g, newton, newtonLength, step)) return;

  const uphill = work;
  const gradientNorm = normalize(n, g, uphill);
  report.clear(n, step);
  if (gradientNorm == 0) return;

  if (isFinite(newtonLength) && newtonLength <= radius) {
    copy(n, newton, step);
    report.predictedDecrease = -0.5 * dot(n, g, newton);
  } else {
    const cauchyLength = min(curvature > 0 ? gradientNorm / curvature : Infinity, radius);
    report.predictedDecrease = cauchyLength * (gradientNorm - 0.5 * cauchyLength * curvature);
    report.onBoundary = f64(cauchyLength == radius || isFinite(newtonLength));
    if (cauchyLength == radius || !isFinite(newtonLength)) {
      scale(n, -cauchyLength, uphill, step);
    } else {
      combine(n, 1, newton, cauchyLength, uphill, step);
      const legLength = normalize(n, step, step);
      const cosine = -dot(n, uphill, step);
      const distance = distanceToBoundary(cauchyLength, cauchyLength * cosine, radius);
      combine(n, -cauchyLength, uphill, distance, step, step);
      // Along the leg the model is a parabola, which starts with the slope of g and is lowest at the Newton point.
      report.predictedDecrease += gradientNorm * cosine * distance * (1 - (0.5 * distance) / legLength);
    }
  }
  report.length = norm(n, step);
  if (!isFinite(report.length) || !isFinite(gradientNorm) || isNaN(report.predictedDecrease)) report.refuse(n, step);
}

/**
 * The usual case, in two passes. False for a decrease of zero or beyond the range, for which the general path must
 * check g.
 */
function takeWhole(report: Report, n: i32, g: usize, newton: usize, length: f64, step: usize): bool {
  const decrease = -0.5 * dot(n, g, newton);
  if (!(decrease > 0 && decrease < Infinity && length < Infinity)) return false;
  report.clear(0, step);
  report.length = length;
  report.predictedDecrease = decrease;
  copy(n, newton, step);
  return true;
}
