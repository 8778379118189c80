// Thomson's problem: where do twelve equal charges come to rest on a sphere? Each has two angles, so there is no
// constraint. Any rotation of a minimum is one too, which the solver takes in its stride.
import { minimize } from 'dogleg';

const COUNT = 12;

/** The distance between each two charges, from a latitude and a longitude per charge. */
function distances(angles: Float64Array): number[] {
  const points = Array.from({ length: COUNT }, (_, i) => {
    const [latitude, longitude] = angles.subarray(2 * i);
    return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
  });
  return points.flatMap((p, i) => points.slice(0, i).map((q) => Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2])));
}

const energy = (angles: Float64Array): number => distances(angles).reduce((sum, distance) => sum + 1 / distance, 0);
const spiral = Array.from({ length: COUNT }, (_, i) => [(2 * i + 1) / COUNT - 1, i + 1]).flat();

const result = minimize(energy, spiral);

console.log(`${result.method}: ${result.status} after ${result.iterations} steps, at an energy of ${result.value}`);

// The minimum is the icosahedron, which has 30 edges of this length.
const edge = 1 / Math.sin((2 * Math.PI) / 5);
const edges = distances(result.x).filter((distance) => Math.abs(distance - edge) < 1e-6).length;
console.log(`${edges} pairs of charges are ${edge.toFixed(6)} apart.`);
if (!(result.success && edges === 30)) {
  console.error(`The charges form no icosahedron. ${result.message}`);
  process.exitCode = 1;
}
