// Finds the equilibrium of steam reforming, in which two reactions share five gases:
//   CH₄ + H₂O ⇌ CO + 3 H₂   and   CO + H₂O ⇌ CO₂ + H₂.
// The laws of mass action also have roots with negative amounts, which the bounds rule out.
import { findRoot } from 'dogleg';

/** The constants at about 1000 K, rounded, for pressures in bar. */
const REFORMING = 26;
const SHIFT = 1.4;
const PRESSURE = 10;
/** In moles. */
const feed = { CH4: 1, H2O: 3, CO: 0, CO2: 0, H2: 0 };

type Mixture = typeof feed;

const totalOf = (mixture: Mixture): number => Object.values(mixture).reduce((sum, amount) => sum + amount);
const atomsOf = ({ CH4, H2O, CO, CO2, H2 }: Mixture): number[] => [
  CH4 + CO + CO2,
  4 * CH4 + 2 * H2O + 2 * H2,
  H2O + CO + 2 * CO2,
];

function imbalance(mixture: Mixture): number[] {
  const { CH4, H2O, CO, CO2, H2 } = mixture;
  const fed = atomsOf(feed);
  return [
    ...atomsOf(mixture).map((atoms, element) => atoms - fed[element]),
    // As products and not quotients, so that they are defined at the feed, where three gases are absent.
    CO * H2 ** 3 * PRESSURE ** 2 - REFORMING * CH4 * H2O * totalOf(mixture) ** 2,
    CO2 * H2 - SHIFT * CO * H2O,
  ];
}

const { x: gas, ...result } = findRoot(imbalance, feed, { lower: 0 });

console.log(`${result.method}: ${result.status} after ${result.iterations} steps`);
for (const [name, amount] of Object.entries(gas)) console.log(`${name.padEnd(3)} ${amount.toFixed(4)} mol`);

// The quotients of the partial pressures must give back the constants.
const misses = [
  ((gas.CO * gas.H2 ** 3) / (gas.CH4 * gas.H2O)) * (PRESSURE / totalOf(gas)) ** 2 - REFORMING,
  (gas.CO2 * gas.H2) / (gas.CO * gas.H2O) - SHIFT,
];
if (!(result.success && Math.hypot(...misses) < 1e-8)) {
  console.error(`${result.message} The constants are missed by ${misses.join(' and ')}.`);
  process.exitCode = 1;
}
