import { Indices, Matrix, Vector } from './arrays.js';
import { type AllKernels, wholeBinary } from './instance.js';
import { WorkspaceMemory } from './memory.js';

/** Reserves the arrays of one solve in its memory. All start as zeros. */
export class Workspace extends WorkspaceMemory {
  vector(length: number): Vector {
    return new Vector(this, this.reserve(8 * length), length);
  }

  matrix(rows: number, columns: number): Matrix {
    return new Matrix(this, this.reserve(8 * rows * columns), rows, columns);
  }

  indices(length: number): Indices {
    return new Indices(this, this.reserve(4 * length), length);
  }
}

/** The workspace's kernels, with those that are not in the core. */
export function allKernels({ block: { heap } }: WorkspaceMemory): AllKernels {
  heap.load(wholeBinary());
  return heap.kernels as AllKernels;
}

/** Runs `work` in a workspace of its own, which is released however the work ends. */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result): Result {
  const workspace = new Workspace(wholeBinary);
  try {
    return work(workspace);
  } finally {
    workspace.release();
  }
}
