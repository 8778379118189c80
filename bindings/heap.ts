import { instantiateKernels, type Kernels } from './instance.js';

export const PAGE_BYTES = 2 ** 16;

/** Room at the foot of every memory for the kernels' static data, such as the packing buffers of the product. */
export const STATIC_BYTES = 2 ** 21;

/** A range of bytes in use, from `start` up to `end`. */
export interface Block {
  readonly heap: Heap;
  readonly start: number;
  readonly end: number;
}

/** One WebAssembly memory of fixed size with its instance of the kernels. Blocks may be released in any order. */
export class Heap {
  readonly buffer: ArrayBuffer;
  /** Set by `load`, which comes before any use. */
  kernels!: Kernels;
  /** The blocks in use, by address. */
  readonly blocks: Block[] = [];
  private readonly entries: Float64Array;
  private readonly memory: WebAssembly.Memory;
  private module: WebAssembly.Module | undefined;
  /** Memory from here on was never handed out, so it is still zero and need not be touched. */
  private untouched = 0;

  constructor(readonly bytes: number) {
    const pages = bytes / PAGE_BYTES;
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = this.memory.buffer;
    this.entries = new Float64Array(this.buffer);
  }

  /**
   * Makes `kernels` an instance of this module. Kernels keep nothing between calls, so running solves can change over.
   */
  load(module: WebAssembly.Module): void {
    if (module === this.module) return;
    // An instance takes the zeros among its static data for granted.
    if (this.module) this.entries.fill(0, 0, this.kernels.heapBase() / 8);
    this.kernels = instantiateKernels(module, this.memory);
    this.module = module;
  }

  /** Takes the first gap that fits and zeroes it. `bytes` is a multiple of 16. */
  allocate(bytes: number): Block | undefined {
    const { blocks } = this;
    let start = STATIC_BYTES;
    let position = 0;
    while (position < blocks.length && blocks[position].start - start < bytes) start = blocks[position++].end;
    const end = start + bytes;
    if (end > this.bytes) return undefined;

    this.entries.fill(0, start / 8, Math.min(end, this.untouched) / 8);
    this.untouched = Math.max(this.untouched, end);
    const block = { heap: this, start, end };
    blocks.splice(position, 0, block);
    return block;
  }

  release(block: Block): void {
    this.blocks.splice(this.blocks.lastIndexOf(block), 1);
  }
}
