// Finds the equilibrium of a power market. A plant runs only if the price covers its marginal cost, and at full
// capacity if the price exceeds it. The price is positive only if no supply is left over.
import { solveComplementarity } from 'dogleg';

/** In GW. */
const capacity = { wind: 30, coal: 25, gas: 40, oil: 10 };
const demandAt = (price: number): number => 100 * Math.exp(-price / 250);

const result = solveComplementarity(
  ({ wind, coal, gas, oil, price }) => ({
    // For each plant, the loss on one more unit.
    wind: 2 - price,
    coal: 30 + 0.4 * coal - price,
    gas: 50 + 0.02 * gas ** 2 - price,
    oil: 120 + oil - price,
    // For the price, the excess supply.
    price: wind + coal + gas + oil - demandAt(price),
  }),
  { wind: 0, coal: 0, gas: 0, oil: 0, price: 0 },
  { upper: capacity },
);
if (!result.success) throw new Error(result.message);

const { price, ...output } = result.x;
console.log(`The market clears at ${price.toFixed(2)} per MWh, with a demand of ${demandAt(price).toFixed(2)} GW.`);
for (const [plant, power] of Object.entries(output))
  console.log(`${plant.padEnd(5)}${power.toFixed(2).padStart(6)} GW`);
