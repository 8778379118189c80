/**
 * The memory of all running solves.
 *
 * No memory ever grows: `memory.grow` empties every view of it, and slows all typed-array code in the process. A
 * request that fits nowhere gets a new heap, and running solves keep theirs.
 */
import { type Block, Heap, PAGE_BYTES, STATIC_BYTES } from './heap.js';

/** All that 32-bit pointers can address, less a page so that the address after a block is still one of them. */
const LARGEST_HEAP = 2 ** 32 - PAGE_BYTES;
const SMALLEST_HEAP = 2 * STATIC_BYTES;

/** An idle heap up to this size is kept for the next solve. A larger one is left to the garbage collector. */
const LARGEST_IDLE_HEAP = 2 ** 25;

const heaps: Heap[] = [];

/** Returns a zeroed block, or throws a `RangeError` that gives the size. */
export function allocate(bytes: number): Block {
  for (const heap of heaps) {
    const block = heap.allocate(bytes);
    if (block) return block;
  }
  const heap = createHeap(bytes);
  heaps.push(heap);
  return heap.allocate(bytes) as Block;
}

export function release(block: Block): void {
  const { heap } = block;
  heap.release(block);
  if (heap.blocks.length > 0) return;

  const otherIdle = heaps.find((other) => other !== heap && other.blocks.length === 0);
  if (heap.bytes > LARGEST_IDLE_HEAP) discard(heap);
  else if (otherIdle) discard(otherIdle.bytes < heap.bytes ? otherIdle : heap);
}

/** What the arena holds: the number of heaps, their total size, and the number of blocks in use. */
export function arenaUsage(): { heaps: number; bytes: number; blocks: number } {
  return {
    heaps: heaps.length,
    bytes: heaps.reduce((sum, heap) => sum + heap.bytes, 0),
    blocks: heaps.reduce((sum, heap) => sum + heap.blocks.length, 0),
  };
}

/** Throws a `RangeError` that gives the size if no heap could hold a block of it. */
export function requireAddressable(
  bytes: number,
  advice = 'Make it smaller, or give a solver sparse derivatives or a method that stores less.',
): void {
  if (bytes + STATIC_BYTES <= LARGEST_HEAP) return;
  throw new RangeError(
    `This problem needs ${formatSize(bytes)} of memory or more, and WebAssembly can address only 4 GiB. ${advice}`,
  );
}

function discard(heap: Heap): void {
  heaps.splice(heaps.indexOf(heap), 1);
}

function createHeap(bytes: number): Heap {
  requireAddressable(bytes);
  const needed = Math.ceil((bytes + STATIC_BYTES) / PAGE_BYTES) * PAGE_BYTES;
  // Each heap is as large as all others together, so that hundreds of simultaneous solves share a few of them: browsers
  // allow only about a hundred memories. One that may be kept can also hold a block beside the one that it outgrew.
  // Pages cost nothing until they are touched.
  const others = arenaUsage().bytes;
  const kept = Math.min(needed + others, LARGEST_IDLE_HEAP);
  const generous = Math.min(Math.max(needed, SMALLEST_HEAP, others, kept), LARGEST_HEAP);
  const heap = tryHeap(generous) ?? tryHeap(needed);
  if (heap) return heap;
  throw new RangeError(
    `This problem needs ${formatSize(bytes)} of memory, which the runtime refused to provide. Make it smaller, or run fewer at once.`,
  );
}

function tryHeap(bytes: number): Heap | undefined {
  try {
    return new Heap(bytes);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function formatSize(bytes: number): string {
  return bytes < 2 ** 30 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}
