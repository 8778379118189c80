/** What the nonmonotone rules remember. */

/** The last few numbers of a sequence. */
export class Window {
  private readonly ring: number[] = [];
  private newest = -1;
  length = 0;

  constructor(private readonly capacity: number) {}

  clear(): void {
    this.newest = -1;
    this.length = 0;
  }

  push(value: number): void {
    this.newest = this.newest + 1 < this.capacity ? this.newest + 1 : 0;
    this.ring[this.newest] = value;
    if (this.length < this.capacity) this.length++;
  }

  /** The newest has age 0. */
  at(age: number): number {
    const place = this.newest - age;
    return this.ring[place < 0 ? place + this.capacity : place];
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
  value = NaN;
  private previous = NaN;

  constructor(private readonly first: number) {
    this.reset();
  }

  reset(): void {
    this.value = this.first;
    this.previous = 0;
  }

  /** Gives the next weight. */
  advance(): number {
    const { value, previous } = this;
    this.previous = value;
    return (this.value = (value + previous) / 2);
  }
}
