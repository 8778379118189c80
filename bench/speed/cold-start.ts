// The import and a first small fit in a new process. Node's own start is the same for both, and is left out.
import type { Benchmark } from './harness.js';
import { inNewProcess } from './new-process.js';

const TRUTH = [4, 0.3];

const SET_UP = `const x = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  const data = { x, y: x.map((t) => ${TRUTH[0]} * Math.exp(-${TRUTH[1]} * t)) };`;

const DOGLEG = `const { curveFit } = await import('dogleg');
  const answer = curveFit((t, p) => p[0] * Math.exp(-p[1] * t), data, [3, 0.5]).parameters;`;

const PEER = `const { levenbergMarquardt } = await import('ml-levenberg-marquardt');
  const options = { initialValues: [3, 0.5], gradientDifference: 1e-7, errorTolerance: 1e-16 };
  const answer = levenbergMarquardt(data, ([a, k]) => (t) => a * Math.exp(-k * t), options).parameterValues;`;

export const coldStartBenchmark: Benchmark = {
  name: 'cold start',
  requiredDigits: 8,
  dogleg: () => inNewProcess('Dogleg', SET_UP, DOGLEG, TRUTH),
  peers: () => [{ ...inNewProcess('ml-levenberg-marquardt', SET_UP, PEER, TRUTH), target: { extraMilliseconds: 5 } }],
};
