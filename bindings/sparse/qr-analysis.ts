import type { Indices } from '../arrays.js';
import { Progress } from '../progress.js';
import { allKernels, type Workspace } from '../workspace.js';
import type { QrPlan } from './qr.js';

/** The places of the entries of a matrix in compressed sparse rows. */
interface Pattern {
  readonly rows: number;
  readonly columns: number;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
}

export interface PricedPlan extends QrPlan {
  /** About the multiplications of a factorization, over those of a product with the matrix. */
  readonly cost: number;
  readonly omitsRows: boolean;
}

/** The order of the columns that are not long: as they are given, or one that keeps the band narrow. */
export type ColumnOrder = 'given' | 'banded';

/** Orders the columns of a sparse matrix for `SparseQr`, and finds the pattern of R. Its plans are copies. */
export class QrAnalysis {
  private readonly starts: Indices;
  private readonly columns: Indices;
  private readonly columnStarts: Indices;
  private readonly columnRows: Indices;
  private readonly order: Indices;
  private readonly positions: Indices;
  private readonly leads: Indices;
  private readonly rows: Indices;
  private readonly factorStarts: Indices;
  private readonly work: Indices;
  private readonly progress: Progress;
  private places: Indices;

  /** @param longest - A column with more entries comes last, and such a row is left out. */
  constructor(
    private readonly workspace: Workspace,
    private readonly pattern: Pattern,
    private readonly longest: number,
  ) {
    const { rows: m, columns: n, rowPointers, columnIndices } = pattern;
    const indices = (length: number): Indices => workspace.indices(length);
    [this.columns, this.columnRows] = [columnIndices.length, columnIndices.length].map(indices);
    [this.columnStarts, this.leads, this.factorStarts] = [n + 1, n + 1, n + 1].map(indices);
    [this.order, this.positions] = [n, n].map(indices);
    [this.starts, this.rows, this.work, this.places] = [m + 1, m, m + 3 * n, 0].map(indices);
    this.progress = new Progress(workspace);
    this.starts.values.set(rowPointers);
    this.columns.values.set(columnIndices);
    allKernels(workspace).transposePattern(m, n, ...this.byRows(), this.columnStarts.pointer, this.columnRows.pointer);
  }

  /** Absent if R would have more than `most` entries above its diagonal. */
  plan(kind: ColumnOrder, most: number): PricedPlan | undefined {
    const { workspace, longest, positions, leads, rows, factorStarts } = this;
    const { rows: m, columns: n, columnIndices } = this.pattern;
    const room = Math.min(most, (n * (n - 1)) / 2);
    if (this.places.length < room + n) this.places = workspace.indices(room + n);
    const kernels = allKernels(workspace);
    const [order, work, places] = [this.order.pointer, this.work.pointer, this.places.pointer];
    const byRows = this.byRows();
    const byColumns = [this.columnStarts.pointer, this.columnRows.pointer] as const;
    const byLeads = [positions.pointer, leads.pointer, rows.pointer] as const;
    kernels.bandOrder(m, n, ...byRows, ...byColumns, longest, kind === 'banded', order, work);
    const longRows = kernels.sortRowsByLead(m, n, ...byRows, order, longest, ...byLeads, work);
    const multiplications = this.progress.run((progress, budget) =>
      kernels.qrPattern(n, ...byRows, ...byLeads, room, factorStarts.pointer, places, work, progress, budget),
    );
    if (multiplications < 0) return undefined;
    return {
      positions: positions.values.slice(),
      leads: leads.values.slice(),
      rows: rows.values.slice(0, leads.values[n]),
      rowPointers: factorStarts.values.slice(),
      columnIndices: this.places.values.slice(0, factorStarts.values[n]),
      cost: multiplications / (columnIndices.length + n),
      omitsRows: longRows > 0,
    };
  }

  private byRows(): [starts: number, columns: number] {
    return [this.starts.pointer, this.columns.pointer];
  }
}
