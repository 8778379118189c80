import { allocate, release } from './arena.js';
import { Budget } from './budget.js';
import type { Block } from './heap.js';
import type { Binary, Kernels } from './instance.js';

let abandoned: FinalizationRegistry<Block> | undefined;

/**
 * The block of the arena in which the arrays of one solve lie side by side, and the kernels that work on it.
 *
 * A reservation only adds to a total; memory is taken when an array is first used. So a solve is sized, or refused, as
 * a whole, and no part has to declare its needs twice. A later reservation moves everything to a larger block: arrays
 * keep their contents, but a `values` view taken before it must be taken again.
 */
export class WorkspaceMemory {
  readonly budget = new Budget();
  private reserved = 0;
  /** The block that holds every reservation, if there is one yet. */
  private current: Block | undefined = undefined;
  /** A block that later reservations have outgrown. */
  private outgrown: Block | undefined = undefined;
  private isReleased = false;
  private isWatched = false;

  /** @param binary - Has the kernels that the solve is sure to need. */
  constructor(private readonly binary: Binary) {}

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

  /**
   * Gives the memory back also if this object is garbage collected. An async run whose promise never settles reaches no
   * `finally`. Call it before any memory is taken.
   */
  releaseWhenCollected(): void {
    if (typeof FinalizationRegistry === 'undefined') return;
    abandoned ??= new FinalizationRegistry(release);
    this.isWatched = true;
  }

  release(): void {
    if (this.isWatched) abandoned?.unregister(this);
    const block = this.current ?? this.outgrown;
    if (block) release(block);
    this.current = this.outgrown = undefined;
    this.isReleased = true;
  }

  /** Gives the offset in the block. */
  protected reserve(bytes: number): number {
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
    if (this.isWatched) {
      abandoned?.unregister(this);
      abandoned?.register(this, block, this);
    }
    return (this.current = block);
  }
}

function bytesOf({ heap, start, end }: Block): Uint8Array {
  return new Uint8Array(heap.buffer, start, end - start);
}
