// Finds the portfolio with the highest expected return under a limit on risk, and reads the price of that limit from
// its multiplier.
import { minimize } from 'dogleg';

/** Made-up yearly figures. Assets are correlated through one market factor, each by its loading. */
const assets = [
  { name: 'Government bonds', mean: 0.03, deviation: 0.05, loading: -0.1, isEquity: false },
  { name: 'Corporate bonds', mean: 0.045, deviation: 0.08, loading: 0.5, isEquity: false },
  { name: 'Large companies', mean: 0.08, deviation: 0.16, loading: 0.95, isEquity: true },
  { name: 'Small companies', mean: 0.085, deviation: 0.23, loading: 0.9, isEquity: true },
  { name: 'Emerging markets', mean: 0.1, deviation: 0.25, loading: 0.7, isEquity: true },
  { name: 'Property', mean: 0.065, deviation: 0.15, loading: 0.6, isEquity: false },
];

const sum = (terms: number[]): number => terms.reduce((total, term) => total + term);

const expectedReturn = (weights: Float64Array): number => sum(assets.map(({ mean }, i) => weights[i] * mean));

function risk(weights: Float64Array): number {
  const market = sum(assets.map(({ deviation, loading }, i) => weights[i] * deviation * loading));
  const own = sum(assets.map(({ deviation, loading }, i) => (weights[i] * deviation) ** 2 * (1 - loading ** 2)));
  return Math.sqrt(market ** 2 + own);
}

const bestPortfolio = (mostRisk: number) =>
  minimize(
    (weights) => -expectedReturn(weights),
    assets.map(() => 1 / assets.length),
    {
      lower: 0,
      upper: 0.35,
      constraints: [
        { matrix: assets.map(() => 1), equals: 1 },
        { matrix: assets.map(({ isEquity }) => Number(isEquity)), lower: 0.2, upper: 0.6 },
        { value: risk, upper: mostRisk },
      ],
    },
  );

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

const best = bestPortfolio(0.1);
console.log(`${best.method}: ${best.status} after ${best.iterations} steps\n`);
assets.forEach(({ name }, i) => console.log(`${name.padEnd(18)}${percent(best.x[i]).padStart(7)}`));
console.log(`\nExpected return ${percent(-best.value)} at a risk of ${percent(risk(best.x))}`);

// A multiplier is the slope of the minimum in the row's limit, and the minimum is minus the return.
const price = -best.multipliers[2];
const [safer, bolder] = [bestPortfolio(0.0999), bestPortfolio(0.1001)];
const measured = (safer.value - bolder.value) / 0.0002;
console.log(`Return per unit of further risk: ${price.toFixed(4)}, and ${measured.toFixed(4)} by solving again`);

if (!([best, safer, bolder].every(({ success }) => success) && Math.abs(price - measured) < 1e-4)) {
  console.error(best.message);
  process.exitCode = 1;
}
