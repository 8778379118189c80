// The import and a first small fit in a new process. Node's own start is the same for both, and is left out.
import { execFileSync } from 'node:child_process';
import { pathOf } from './external.js';
import { type Benchmark, type Contender, digitsOfError } from './harness.js';

const TRUTH = [4, 0.3];

/** `program` leaves the fitted parameters in `answer`. */
function inNewProcess(name: string, program: string): Contender {
  const source = `const x = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    const data = { x, y: x.map((t) => ${TRUTH[0]} * Math.exp(-${TRUTH[1]} * t)) };
    const begin = performance.now();
    ${program}
    console.log(JSON.stringify([performance.now() - begin, [...answer]]));`;
  const options = { cwd: pathOf('.'), encoding: 'utf8' } as const;
  const run = (): [number, number[]] =>
    JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', source], options));
  return {
    name,
    sample: () => run()[0],
    digits: () => digitsOfError(Math.max(...run()[1].map((value, j) => Math.abs(value / TRUTH[j] - 1)))),
  };
}

const DOGLEG = `const { curveFit } = await import('dogleg');
  const answer = curveFit((t, p) => p[0] * Math.exp(-p[1] * t), data, [3, 0.5]).parameters;`;

const PEER = `const { levenbergMarquardt } = await import('ml-levenberg-marquardt');
  const options = { initialValues: [3, 0.5], gradientDifference: 1e-7, errorTolerance: 1e-16 };
  const answer = levenbergMarquardt(data, ([a, k]) => (t) => a * Math.exp(-k * t), options).parameterValues;`;

export const coldStartBenchmark: Benchmark = {
  name: 'cold start',
  requiredDigits: 8,
  dogleg: () => inNewProcess('Dogleg', DOGLEG),
  peers: () => [{ ...inNewProcess('ml-levenberg-marquardt', PEER), target: { extraMilliseconds: 5 } }],
};
