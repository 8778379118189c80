/** The seeded generator of the methods that take a `seed`, and the draws that they make from it. */
import { number, type Reader } from '../api/input/parameters.js';

const WORD = 2 ** 32;
/** Rounds after which neighbouring seeds have nothing in common. */
const WARM_UP = 20;

export const readSeed: Reader<number> = (name, input) =>
  number(0, 'a whole number below 2^53 in size', Number.isSafeInteger)(name, input);

/** Doty-Humphrey's small fast counting generator, sfc32. It uses integers alone, so every runtime draws the same. */
export class Random {
  private a = 0;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(seed: number) {
    this.b = seed | 0;
    this.c = Math.floor(seed / WORD) | 0;
    for (let i = 0; i < WARM_UP; i++) this.word();
  }

  /** Uniform in [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.word() >>> 11) * WORD + this.word()) / 2 ** 53;
  }

  /** Moves a uniform choice of the items from `start` on, without replacement, to [start, end), and sorts it. */
  choose(items: Int32Array, start: number, end: number): Int32Array {
    for (let i = start; i < end; i++) {
      const j = i + Math.floor(this.uniform() * (items.length - i));
      const item = items[j];
      items[j] = items[i];
      items[i] = item;
    }
    return items.subarray(start, end).sort();
  }

  /**
   * Independent uniform numbers in [0, total), in ascending order. They are the partial sums of exponential gaps over
   * the sum of one more, which needs no sorting.
   */
  ascending(count: number, total: number): Float64Array {
    const draws = new Float64Array(count);
    let sum = 0;
    for (let k = 0; k < count; k++) draws[k] = sum -= Math.log(1 - this.uniform());
    sum -= Math.log(1 - this.uniform());
    for (let k = 0; k < count; k++) draws[k] = Math.min(draws[k] / sum, 1 - Number.EPSILON) * total;
    return draws;
  }

  private word(): number {
    const { a, b, c } = this;
    const result = (a + b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = b ^ (b >>> 9);
    this.b = (c + (c << 3)) | 0;
    this.c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
  }
}

/** 0, 1, …, count − 1. */
export function allIndices(count: number): Int32Array {
  return new Int32Array(count).map((_, i) => i);
}
