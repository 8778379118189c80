// A probe cools towards the temperature of the room, and a loose contact spoils three of its readings. Plain least
// squares follows them, and a robust loss does not. The readings are simulated, with a time constant of 12 minutes.
import { curveFit } from 'dogleg';

const minutes = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32, 36, 40, 50, 60];
const celsius = [90.2, 79.3, 70.6, 0, 56.3, 51.1, 46.2, 42.6, 85, 36.5, 33.9, 30.4, 27.6, 85, 24.5, 23.4, 22.2, 21.4];

const cooling = (t: number, { room, excess, tau }: Record<string, number>): number =>
  room + excess * Math.exp(-t / tau);
const data = { x: minutes, y: celsius };
const start = { room: 20, excess: 60, tau: 10 };

const plain = curveFit(cooling, data, start);
// Sound readings are good to a few tenths of a degree. Huber's loss is convex, so its fit is a safe start for Cauchy's.
const huber = curveFit(cooling, data, start, { loss: 'huber', lossScale: 0.5 });
const cauchy = curveFit(cooling, data, huber.parameters, { loss: 'cauchy', lossScale: 0.5 });

for (const [name, { parameters, standardErrors }] of Object.entries({ plain, huber, cauchy })) {
  console.log(`${name.padEnd(7)} time constant ${parameters.tau.toFixed(2)} ± ${standardErrors.tau.toFixed(2)} min`);
}
const suspects = minutes.filter((_, i) => Math.abs(cauchy.residuals[i]) > 2);
console.log(`Outliers at ${suspects.join(', ')} min`);

if (!cauchy.success || Math.abs(cauchy.parameters.tau - 12) > 0.2) {
  console.error(`The time constant was not recovered. ${cauchy.message}`);
  process.exitCode = 1;
}
