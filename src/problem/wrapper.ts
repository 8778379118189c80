import type { Sample } from '../derivatives/context.js';
import type { Derivatives } from '../derivatives/jacobian/form.js';
import type { Work } from '../run/task.js';
import type { VectorProblem } from './problem.js';

/** A problem that passes every call on to an inner one with as many outputs. A reformulation overrides what it changes. */
export abstract class Wrapper implements VectorProblem {
  readonly count: number;
  readonly isExact: boolean;
  abstract readonly derivatives: Derivatives;

  constructor(protected readonly inner: VectorProblem) {
    this.count = inner.count;
    this.isExact = inner.isExact;
  }

  begin(point: Sample): Work<void> {
    return this.inner.begin?.(point);
  }

  request(point: Sample): unknown {
    return this.inner.request(point);
  }

  receive(point: Sample, answer: unknown): void {
    this.inner.receive(point, answer);
  }
}
