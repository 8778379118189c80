import { at } from '../memory';
import { FreeColumns } from './free-columns';
import { Report } from './report';

const HEADER_ENTRIES = 16;

/** What a pass of the active-set iteration does next. */
export enum Stage {
  Factor,
  Solve,
  Finished,
}

/** The state of levenberg-marquardt.ts, of 30 + n(4n + 22) entries: these fields, 12 vectors, and the free columns. */
@unmanaged
export class ActiveSet extends Report {
  /** It follows the report, where the binding reads it. */
  rank: f64;
  /** The unit of decreases, near ‖c‖, which keeps them in range where ‖c‖² is not. */
  unit: f64;
  radius: f64;
  /** The part of the radius that the fixed variables leave to the free ones. */
  radiusLeft: f64;
  /** How far the length of a target may miss its radius. */
  accuracy: f64;
  rankTolerance: f64;
  /** The decrease of the model so far, and at the last release. */
  decrease: f64;
  decreaseAtRelease: f64;
  n: i32;
  stage: Stage;
  passesLeft: i32;
  /** The releases in a row that have gained nothing. */
  idleReleases: i32;

  /** ‖R_j‖. It follows the fields, where the binding reads it. */
  get columnNorms(): usize {
    return this.vector(0);
  }

  /** c. */
  get reduced(): usize {
    return this.vector(1);
  }

  /** D. */
  get scale(): usize {
    return this.vector(2);
  }

  /** D_j for a free variable, and 0 for a fixed one. */
  get freeScale(): usize {
    return this.vector(3);
  }

  get lower(): usize {
    return this.vector(4);
  }

  get upper(): usize {
    return this.vector(5);
  }

  /** s. */
  get point(): usize {
    return this.vector(6);
  }

  /** Rs + c. */
  get residual(): usize {
    return this.vector(7);
  }

  /** The best point with the fixed variables where they are, regardless of the bounds on the others. */
  get target(): usize {
    return this.vector(8);
  }

  get trial(): usize {
    return this.vector(9);
  }

  /** R(trial − s). */
  get change(): usize {
    return this.vector(10);
  }

  get work(): usize {
    return this.vector(11);
  }

  get columns(): FreeColumns {
    return changetype<FreeColumns>(this.vector(12));
  }

  private vector(index: i32): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES + index * this.n);
  }
}
