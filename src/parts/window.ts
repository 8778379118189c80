/** What the nonmonotone rules remember. */

/** The last few numbers of a sequence. */
export class Window {
  private readonly ring: number[] = [];
  private pushed = 0;

  constructor(private readonly capacity: number) {}

  get length(): number {
    return Math.min(this.pushed, this.capacity);
  }

  clear(): void {
    this.pushed = 0;
  }

  push(value: number): void {
    this.ring[this.pushed++ % this.capacity] = value;
  }

  /** The newest has age 0. */
  at(age: number): number {
    return this.ring[(this.pushed - 1 - age) % this.capacity];
  }

  /** The largest of the newest `count`. */
  maximum(count = this.length): number {
    let largest = -Infinity;
    for (let age = Math.min(count, this.length) - 1; age >= 0; age--) largest = Math.max(largest, this.at(age));
    return largest;
  }
}

/** The weights η_1 = η_0/2 and η_k = (η_{k−1} + η_{k−2})/2, which tend to 2η_0/3. */
export class SettlingWeight {
  value: number;
  private previous = 0;

  constructor(private readonly first: number) {
    this.value = first;
  }

  reset(): void {
    this.value = this.first;
    this.previous = 0;
  }

  /** Gives the next weight. */
  advance(): number {
    [this.previous, this.value] = [this.value, (this.value + this.previous) / 2];
    return this.value;
  }
}
