import { spawnSync } from 'node:child_process';

/** The environment of a peer: one BLAS thread, and OpenBLAS free to choose the kernels of this processor. */
export const ONE_THREAD = {
  ...process.env,
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

/** The versions of SciPy and NumPy, or undefined if `python3` lacks them. */
export function scipyVersion(): string | undefined {
  const program = 'import scipy, numpy; print(f"SciPy {scipy.__version__}, NumPy {numpy.__version__}")';
  const { status, stdout } = spawnSync('python3', ['-c', program], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}
