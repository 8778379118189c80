// V8 starts WebAssembly in a tier that is four times slower, and a running call never leaves it. The kernels are cut so
// that the first large call of a process does. It also pays for compiling and for fresh memory.
import type { Benchmark } from './harness.js';
import { inNewProcess } from './new-process.js';

const ORDER = 1000;
const POINTS = 100_000;

/** I + 11ᵀ/n, which doubles the vector of ones. */
const MATRIX = `const { multiply, solve } = await import('dogleg/linalg');
  const n = ${ORDER};
  const A = { rows: n, columns: n, values: new Float64Array(n * n).map((_, k) => Number(k % (n + 1) === 0) + 1 / n) };`;

const DATA = `const { curveFit } = await import('dogleg');
  const x = new Float64Array(${POINTS}).map((_, i) => (10 * i) / ${POINTS});
  const data = { x, y: x.map((t) => 4 * Math.exp(-0.3 * t)) };`;

const CALLS = [
  {
    name: `product, n = ${ORDER}`,
    setUp: MATRIX,
    call: 'multiply(A, A).values.slice(0, 2)',
    truth: [1 + 3 / ORDER, 3 / ORDER],
  },
  { name: `solve, n = ${ORDER}`, setUp: MATRIX, call: 'solve(A, Array(n).fill(2)).slice(0, 2)', truth: [1, 1] },
  {
    name: `formula fit, ${POINTS.toLocaleString('en')} points`,
    setUp: DATA,
    call: `Object.values(curveFit('a * exp(-k * x)', data, { a: 1, k: 1 }).parameters)`,
    truth: [4, 0.3],
  },
];

export const firstCallBenchmarks = CALLS.map(({ name, setUp, call, truth }): Benchmark => {
  const program = `const answer = ${call};`;
  return {
    name: `first call: ${name}`,
    requiredDigits: 10,
    dogleg: () => inNewProcess('Dogleg', setUp, program, truth),
    peers: () => [inNewProcess('its own fourth call', `${setUp} ${call}; ${call}; ${call};`, program, truth)],
  };
});
