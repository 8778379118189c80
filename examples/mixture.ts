// Fits a mixture of two normal distributions to grouped data by maximum likelihood. The bounds keep the share a
// probability and the deviations positive, so the likelihood is never called where it has no meaning.
import { minimize } from 'dogleg';

/** Made-up lengths of fish from two year classes: the counts at 10, 11, … cm. */
const counts = [1, 4, 15, 34, 55, 62, 49, 30, 19, 20, 27, 35, 38, 36, 28, 19, 11, 5, 2, 1];
const lengths = counts.map((_, i) => 10 + i);
const total = counts.reduce((sum, count) => sum + count);
const average = (of: (length: number) => number): number =>
  counts.reduce((sum, count, i) => sum + count * of(lengths[i]), 0) / total;

const normal = (x: number, mean: number, deviation: number): number =>
  Math.exp(-0.5 * ((x - mean) / deviation) ** 2) / (deviation * Math.sqrt(2 * Math.PI));

const { x: fit, ...result } = minimize(
  ({ share, mean1, deviation1, mean2, deviation2 }) =>
    -average((x) => Math.log(share * normal(x, mean1, deviation1) + (1 - share) * normal(x, mean2, deviation2))),
  { share: 0.5, mean1: 12, deviation1: 3, mean2: 25, deviation2: 3 },
  // Without a floor under the deviations, one class could shrink onto a single length and make the likelihood infinite.
  { lower: { share: 0, deviation1: 0.5, deviation2: 0.5 }, upper: { share: 1 } },
);

const describe = (share: number, mean: number, deviation: number): string =>
  `${(100 * share).toFixed(1)}% at ${mean.toFixed(2)} ± ${deviation.toFixed(2)} cm`;

console.log(`${result.method}: ${result.status} after ${result.iterations} steps`);
console.log(describe(fit.share, fit.mean1, fit.deviation1));
console.log(describe(1 - fit.share, fit.mean2, fit.deviation2));

// At a maximum of the likelihood, the mixture has the mean of the data.
const mismatch = fit.share * fit.mean1 + (1 - fit.share) * fit.mean2 - average((x) => x);
if (!(result.success && Math.abs(mismatch) < 1e-6)) {
  console.error(`${result.message} The means differ by ${mismatch}.`);
  process.exitCode = 1;
}
