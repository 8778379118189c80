// Fits the measured resistance of a thermistor against its temperature. The parameters differ by six orders of
// magnitude and are strongly correlated, which makes this a classic hard case. Run it with `npm start`.
import { curveFit } from 'dogleg';
import { meyerData } from '../test/problems/data.js';

const { temperature, resistance } = meyerData;

const fit = curveFit(
  (t, { a, b, c }) => a * Math.exp(b / (t + c)),
  { x: temperature, y: resistance },
  { a: 0.02, b: 4000, c: 250 },
);

console.log(`Meyer's thermistor data, ${temperature.length} measurements: resistance = a·exp(b / (temperature + c))\n`);
console.log(`Status: ${fit.status}, after ${fit.iterations} iterations`);
console.log(`Sum of squares: ${fit.sumOfSquares.toPrecision(7)}\n`);

console.log('Parameter        Value  Standard error');
for (const name of ['a', 'b', 'c'] as const) {
  const value = fit.parameters[name].toPrecision(7);
  const standardError = fit.standardErrors[name].toPrecision(4);
  console.log(`${name}${value.padStart(21)}${standardError.padStart(16)}`);
}

if (!fit.success) {
  console.error(fit.message);
  process.exitCode = 1;
}
