// Fits the measured resistance of a thermistor against its temperature. The parameters differ by six orders of
// magnitude and are strongly correlated, which makes this a classic hard case. Run it with `npm start`.
import { curveFit } from 'dogleg';

// Reported by R. R. Meyer (1970), and tabulated by Moré, Garbow and Hillstrom, "Testing Unconstrained Optimization
// Software".
const resistance = [
  34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872,
];
const temperature = resistance.map((_, i) => 50 + 5 * i);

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
