import { allocate, release } from './arena.js';
import { Indices, Matrix, Vector } from './arrays.js';
import type { Block } from './heap.js';
import { type AllKernels, type Binary, type Kernels, wholeBinary } from './instance.js';

let abandoned: FinalizationRegistry<Workspace> | undefined;

/**
 * The arrays of one solve, side by side in one block of the arena. All start as zeros.
 *
 * Reserving an array only adds to a total; memory is taken when an array is first used. So a solve is sized, or
 * refused, as a whole, and no part has to declare its needs twice. A later reservation moves the workspace to a larger
 * block: arrays keep their contents, but a `values` view taken before it must be taken again.
 */
export class Workspace {
  private reserved = 0;
  /** The block that holds every reservation, if there is one yet. */
  private current: Block | undefined = undefined;
  /** A block that later reservations have outgrown. */
  private outgrown: Block | undefined = undefined;
  private isReleased = false;
  private isWatched = false;

  /** @param binary - Has the kernels that the solve is sure to need. */
  constructor(private readonly binary: Binary) {}

  vector(length: number): Vector {
    return new Vector(this, this.reserve(8 * length), length);
  }

  matrix(rows: number, columns: number): Matrix {
    return new Matrix(this, this.reserve(8 * rows * columns), rows, columns);
  }

  indices(length: number): Indices {
    return new Indices(this, this.reserve(4 * length), length);
  }

  get block(): Block {
    return this.current ?? this.settle();
  }

  get kernels(): Kernels {
    return this.block.heap.kernels;
  }

  /** Takes the memory now, so that a problem that is too large is refused before any work is done on it. */
  commit(): void {
    if (!this.current) this.settle();
  }

  /** An async run whose promise never settles reaches no `finally`, so its memory goes when its `owner` is collected. */
  releaseWith(owner: object): void {
    if (typeof FinalizationRegistry === 'undefined') return;
    (abandoned ??= new FinalizationRegistry(releaseAbandoned)).register(owner, this, this);
    this.isWatched = true;
  }

  release(): void {
    if (this.isWatched) abandoned?.unregister(this);
    const block = this.current ?? this.outgrown;
    if (block) release(block);
    this.current = this.outgrown = undefined;
    this.isReleased = true;
  }

  private reserve(bytes: number): number {
    this.outgrown ??= this.current;
    this.current = undefined;
    const offset = this.reserved;
    this.reserved += Math.ceil(bytes / 16) * 16;
    return offset;
  }

  private settle(): Block {
    if (this.isReleased)
      throw new TypeError('This vector belongs to a run that has ended. Copy its values to keep them.');
    const module = this.binary();
    const block = allocate(this.reserved);
    block.heap.load(module);
    if (this.outgrown) {
      bytesOf(block).set(bytesOf(this.outgrown));
      release(this.outgrown);
      this.outgrown = undefined;
    }
    return (this.current = block);
  }
}

/** The workspace's kernels, with those that are not in the core. */
export function allKernels({ block: { heap } }: Workspace): AllKernels {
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

function releaseAbandoned(workspace: Workspace): void {
  workspace.release();
}

function bytesOf({ heap, start, end }: Block): Uint8Array {
  return new Uint8Array(heap.buffer, start, end - start);
}
