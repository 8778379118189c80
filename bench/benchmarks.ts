import { fitBenchmarks } from './fit.js';
import type { Benchmark } from './harness.js';
import { linalgBenchmarks } from './linalg.js';
import { nnlsBenchmarks } from './nnls/benchmarks.js';

export const benchmarks: Benchmark[] = [...linalgBenchmarks, ...fitBenchmarks, ...nnlsBenchmarks];
