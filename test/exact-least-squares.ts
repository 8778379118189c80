// The pseudoinverse in exact rational arithmetic, as a reference for matrices whose entries span any range.

/** x·2^1074, which is a whole number for every finite x. */
function toInteger(x: number) {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer)[0];
  const [exponent, fraction] = [bits >> 52n, bits & (2n ** 52n - 1n)];
  const size = exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n);
  return x < 0 ? -size : size;
}

const bitLength = (x: bigint) => x.toString(16).length * 4;

function quotient(numerator: bigint, denominator: bigint) {
  const shift = 80 - bitLength(numerator) + bitLength(denominator);
  const half = Math.trunc(shift / 2);
  return Number((numerator << BigInt(shift)) / denominator) / 2 ** half / 2 ** (shift - half);
}

const dot = (x: bigint[], y: bigint[]) => x.reduce((sum, entry, i) => sum + entry * y[i], 0n);
const transpose = (rows: bigint[][]) => rows[0].map((_, j) => rows.map((row) => row[j]));

/** Bareiss's elimination on the first `width` columns, in place. Gives the given index of each pivot's row and column. */
function eliminate(rows: bigint[][], width: number) {
  const pivots: { row: number; column: number }[] = [];
  let previous = 1n;
  for (let column = 0; column < width; column++) {
    const row = rows.findIndex((entries, i) => entries[column] !== 0n && pivots.every((pivot) => pivot.row !== i));
    if (row < 0) continue;
    pivots.push({ row, column });
    const top = rows[row];
    rows.forEach((entries, i) => {
      if (i !== row) rows[i] = entries.map((entry, j) => (entry * top[column] - entries[column] * top[j]) / previous);
    });
    previous = top[column];
  }
  return { pivots, determinant: previous };
}

/** A⁺b, rounded. With independent rows R and columns C of A, it is Rᵀz for the z with CᵀARᵀz = Cᵀb. */
export function exactSolution(matrix: number[][], side: number[]) {
  const whole = matrix.map((row, i) => [...row, side[i]].map(toInteger));
  const bits = whole.flat().reduce((all, entry) => all | entry, 0n);
  const common = bits & -bits || 1n;
  const a = whole.map((row) => row.slice(0, -1).map((entry) => entry / common));
  const b = whole.map((row) => row[row.length - 1] / common);
  const { pivots } = eliminate([...a], a[0].length);
  if (pivots.length === 0) return a[0].map(() => 0);
  const rows = pivots.map(({ row }) => a[row]);
  const images = rows.map((row) => a.map((other) => dot(other, row)));
  const equations = transpose([...images, b]);
  // Where the rows are independent, C is square and cancels.
  const columns = pivots.map(({ column }) => a.map((row) => row[column]));
  const system =
    rows.length === a.length ? equations : columns.map((column) => [...images, b].map((v) => dot(column, v)));
  const reduced = eliminate(system, rows.length);
  const z = reduced.pivots.map(({ row }) => system[row][rows.length]);
  return transpose(rows).map((column) => quotient(dot(column, z), reduced.determinant));
}
