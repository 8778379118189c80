import { coldStartBenchmark } from './cold-start.js';
import { denseSystemBenchmarks } from './dense-system.js';
import { firstCallBenchmarks } from './first-call.js';
import { formulaFitBenchmarks } from './formula-fit.js';
import { functionFitBenchmarks } from './function-fit.js';
import { gridBenchmarks } from './grids.js';
import type { Benchmark } from './harness.js';
import { linalgBenchmarks } from './linalg.js';
import { nnlsBenchmarks } from './nnls.js';
import { rosenbrockBenchmarks } from './rosenbrock.js';

export const benchmarks: Benchmark[] = [
  ...linalgBenchmarks,
  ...rosenbrockBenchmarks,
  ...formulaFitBenchmarks,
  ...functionFitBenchmarks,
  ...denseSystemBenchmarks,
  ...nnlsBenchmarks,
  ...gridBenchmarks,
  coldStartBenchmark,
  ...firstCallBenchmarks,
];
