// Finds the angle of the longest throw against a drag in proportion to the speed. Each range takes a root, the time of
// landing, so one solver runs inside the callback of another.
import { findScalarRoot, minimizeScalar } from 'dogleg';

/** In m/s, m/s² and 1/s. */
const SPEED = 30;
const GRAVITY = 9.81;
const DRAG = 0.4;
const terminalSpeed = GRAVITY / DRAG;

/** The distance that a first speed of 1 m/s covers in this time. */
const glide = (time: number): number => -Math.expm1(-DRAG * time) / DRAG;

function range(angle: number): number {
  const height = (time: number): number =>
    (SPEED * Math.sin(angle) + terminalSpeed) * glide(time) - terminalSpeed * time;
  // The start is a root too, so the interval begins just after it.
  const landing = findScalarRoot(height, [0.01, 60]);
  if (!landing.success) throw new Error(landing.message);
  return SPEED * Math.cos(angle) * glide(landing.x);
}

const best = minimizeScalar((angle) => -range(angle), [0.1, 1.5]);

console.log(`${best.method}: ${best.status} after ${best.evaluations.function} throws`);
console.log(`The longest goes ${(-best.value).toFixed(2)} m, at ${((180 * best.x) / Math.PI).toFixed(2)}°.`);

// In the longest throw, the directions at the start and at the landing are at right angles.
const slowing = 1 + (DRAG * best.value) / (SPEED * Math.cos(best.x));
const mismatch = SPEED * slowing - terminalSpeed * (1 - slowing) * Math.sin(best.x);
if (!(best.success && Math.abs(mismatch) < 1e-5)) {
  console.error(`${best.message} The velocities miss a right angle by ${mismatch} m/s.`);
  process.exitCode = 1;
}
