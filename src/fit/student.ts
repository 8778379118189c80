/**
 * Quantiles of Student's t. With ν degrees of freedom and the density f, the two probabilities are hypergeometric:
 *
 *     P(|T| < t) = 2·f(t)·t · ₂F₁((ν + 1)/2, 1; 3/2; t²/(ν + t²))
 *     P(|T| > t) = 2·f(t)·(1 + t²/ν)/t · ₂F₁(1/2, 1; ν/2 + 1; −ν/t²)
 *
 * The first is summed as a series, and the second as Gauss's continued fraction. All their terms are positive, and
 * written in r = 1/ν they hold for any ν, with the normal distribution at r = 0.
 */

/** The series serves below this t, and the fraction from there on. */
const CROSSOVER = 1.5;
/** The fraction is slowest for the normal distribution, where it takes (18/t)² terms to reach rounding. */
const FRACTION_TERMS = 200;
/** From this ν on, the first term that the asymptotic series of f(0) leaves out, 31/(36ν⁹), is below rounding. */
const ASYMPTOTIC = 60;
/** After a step of Newton's method this short, the error is its square. */
const LAST_STEP = 1e-9;

/** The t for which P(|T| < t) is `level`, in (0, 1). The degrees of freedom may be infinite. NaN without any. */
export function studentQuantile(level: number, degreesOfFreedom: number): number {
  if (!(degreesOfFreedom > 0)) return NaN;
  const r = 1 / degreesOfFreedom;
  const peak = 2 * densityAtZero(degreesOfFreedom);
  // The density is flat over so narrow an interval.
  if (level * level < Number.EPSILON) return level / peak;
  // The logarithm of either probability is concave in ln t, so Newton's method converges from any start.
  let t = level > 0.5 ? CROSSOVER : level / peak;
  for (let step = Infinity; Math.abs(step) > LAST_STEP; t *= Math.exp(step)) {
    const logDensity = Math.log(peak) - ((1 + r) / 2) * (r > 0 ? Math.log1p(r * t * t) / r : t * t);
    // Each ratio is the probability over 2·f(t)·t, which is its derivative by ln t.
    if (level > 0.5) {
      const ratio = t < CROSSOVER ? Math.exp(-logDensity) / t - centralSeries(t, r) : tailFraction(t, r);
      step = ratio * (logDensity + Math.log((ratio * t) / (1 - level)));
    } else {
      const ratio = centralSeries(t, r);
      step = ratio * (Math.log(level / t / ratio) - logDensity);
    }
  }
  return t;
}

/** Γ((ν + 1)/2) / (Γ(ν/2)·√(νπ)), by recurrence from a large ν. */
function densityAtZero(degreesOfFreedom: number): number {
  let factor = 1 / Math.sqrt(2 * Math.PI);
  let nu = degreesOfFreedom;
  for (; nu < ASYMPTOTIC; nu += 2) factor *= Math.sqrt(nu * (nu + 2)) / (nu + 1);
  return factor * Math.exp(-1 / (4 * nu) + 1 / (24 * nu ** 3) - 1 / (20 * nu ** 5) + 17 / (112 * nu ** 7));
}

function centralSeries(t: number, r: number): number {
  const z = (t * t) / (1 + r * t * t);
  let sum = 0;
  for (let term = 1, j = 1; sum + term > sum; j += 2) {
    sum += term;
    term *= (z * (1 + j * r)) / (j + 2);
  }
  return sum;
}

function tailFraction(t: number, r: number): number {
  let denominator = 1;
  for (let j = FRACTION_TERMS; j > 0; j--) {
    denominator = 1 + (j * (1 + (j - 1) * r)) / ((1 + (2 * j - 2) * r) * (1 + 2 * j * r) * t * t * denominator);
  }
  return (1 / (t * t) + r) / denominator;
}
