// Locates a bang from the times at which six microphones heard it. The moment of the bang is unknown too.
// The times are simulated for a bang at (62, 35) m after 1.5 s, and rounded to 0.1 ms.
import { leastSquares } from 'dogleg';

/** In m/s. */
const SPEED_OF_SOUND = 343;
const microphones = [
  { east: 0, north: 0, heard: 1.7076 },
  { east: 100, north: 0, heard: 1.6506 },
  { east: 100, north: 80, heard: 1.6717 },
  { east: 0, north: 80, heard: 1.7234 },
  { east: 50, north: -30, heard: 1.6927 },
  { east: 140, north: 40, heard: 1.7279 },
];

const { x: bang, ...result } = leastSquares(
  ({ east, north, time }) =>
    microphones.map((at) => time + Math.hypot(at.east - east, at.north - north) / SPEED_OF_SOUND - at.heard),
  { east: 20, north: 20, time: 1 },
);

console.log(`${result.method}: ${result.status} after ${result.iterations} steps`);
console.log(`The bang was at (${bang.east.toFixed(2)}, ${bang.north.toFixed(2)}) m after ${bang.time.toFixed(4)} s.`);
console.log(`Misfits: ${Array.from(result.residuals, (seconds) => (1000 * seconds).toFixed(3)).join(', ')} ms`);

if (!(result.success && Math.hypot(bang.east - 62, bang.north - 35) < 0.05)) {
  console.error(`The bang was not located. ${result.message}`);
  process.exitCode = 1;
}
