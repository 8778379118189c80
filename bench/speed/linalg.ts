// dogleg/linalg against ml-matrix and NumPy's OpenBLAS. Each starts from its own matrix type, and ends with all factors
// written out in it.
import { readFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { cholesky, type DenseMatrix, lu, multiply, qr, svd, symmetricEigen } from 'dogleg/linalg';
import { CHO, EVD, LU, Matrix, QR, SVD } from 'ml-matrix';
import { random, symmetrized, transposed } from '../../test/matrices.js';
import { pathOf, python } from './external.js';
import { type Benchmark, contender, digitsOfError, type Peer, perScale } from './harness.js';
import { choleskyError, eigenError, luError, productError, qrError, svdError } from './linalg-errors.js';

const ORDER = 512;
const REQUIRED_DIGITS = 12;
/** Of peers/peak.ts. */
const OPERATIONS_PER_TURN = 48;

/** Takes the next part of NumPy's answer. */
interface Reader {
  readonly matrix: () => DenseMatrix;
  readonly vector: () => Float64Array;
}

interface Operation<Answer> {
  readonly name: string;
  readonly target: number;
  readonly operands: (n: number) => DenseMatrix[];
  readonly dogleg: (...operands: DenseMatrix[]) => Answer;
  readonly peer: (...operands: Matrix[]) => PeerAnswer<Answer>;
  readonly fromNumpy: (next: Reader) => Answer;
  /** Times that no code could beat. */
  readonly bounds?: () => Promise<Peer>[];
  readonly error: (answer: Answer, ...operands: DenseMatrix[]) => number;
}

/** Dogleg's answer in the peer's types. */
type PeerAnswer<Answer> = { [Name in keyof Answer]: Answer[Name] extends DenseMatrix ? Matrix : ArrayLike<number> };

export const linalgBenchmarks = [
  benchmark({
    name: 'product',
    target: 18,
    operands: (n) => [random(n, n, 1), random(n, n, 2)],
    dogleg: (a, b) => ({ product: multiply(a, b) }),
    peer: (a, b) => ({ product: a.mmul(b) }),
    fromNumpy: ({ matrix }) => ({ product: matrix() }),
    bounds: () => [simdPeak()],
    error: productError,
  }),
  benchmark({
    name: 'Cholesky',
    target: 15,
    operands: (n) => [dominant(n)],
    dogleg: cholesky,
    peer: (a) => ({ L: new CHO(a).lowerTriangularMatrix }),
    fromNumpy: ({ matrix }) => ({ L: matrix() }),
    error: choleskyError,
  }),
  benchmark({
    name: 'LU',
    target: 15,
    operands: (n) => [random(n, n, 4)],
    dogleg: lu,
    peer(a) {
      const { lowerTriangularMatrix: L, upperTriangularMatrix: U, pivotPermutationVector: permutation } = new LU(a);
      return { L, U, permutation };
    },
    fromNumpy({ matrix, vector }) {
      const inverse = vector();
      return { permutation: Int32Array.from(inverse, (_, i) => inverse.indexOf(i)), L: matrix(), U: matrix() };
    },
    error: luError,
  }),
  benchmark({
    name: 'QR',
    target: 12,
    operands: (n) => [random(n, n, 5)],
    dogleg(a) {
      const { Q, R } = qr(a);
      return { Q, R };
    },
    peer(a) {
      const { orthogonalMatrix: Q, upperTriangularMatrix: R } = new QR(a);
      return { Q, R };
    },
    fromNumpy: ({ matrix }) => ({ Q: matrix(), R: matrix() }),
    error: qrError,
  }),
  benchmark({
    name: 'SVD',
    target: 8,
    operands: (n) => [random(n, n, 6)],
    dogleg: svd,
    peer(a) {
      const { leftSingularVectors: U, diagonal: singularValues, rightSingularVectors: V } = new SVD(a);
      return { U, singularValues, V };
    },
    fromNumpy: ({ matrix, vector }) => ({ U: matrix(), singularValues: vector(), V: transposed(matrix()) }),
    error: svdError,
  }),
  benchmark({
    name: 'symmetric eigen',
    target: 8,
    operands: (n) => [symmetrized(random(n, n, 7))],
    dogleg: symmetricEigen,
    peer(a) {
      const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EVD(a, { assumeSymmetric: true });
      return { values, vectors };
    },
    fromNumpy: ({ matrix, vector }) => ({ values: vector(), vectors: matrix() }),
    error: eigenError,
  }),
];

function benchmark<Answer>(operation: Operation<Answer>): Benchmark {
  const { name, target, dogleg, peer, fromNumpy, error, bounds = () => [] } = operation;
  const operands = perScale((scale) => operation.operands(scale * ORDER));
  const digitsOf = (answer: Answer): number => digitsOfError(error(answer, ...operands()));
  return {
    name: `${name}, n = ${ORDER}`,
    requiredDigits: REQUIRED_DIGITS,
    order: 3,
    dogleg: (scale) => contender('Dogleg', () => dogleg(...operands(scale)), digitsOf),
    peers() {
      const theirs = operands().map(({ rows, columns, values }) => Matrix.from1DArray(rows, columns, values));
      const given = { operation: name, operands: theirs.map((matrix) => matrix.to2DArray()) };
      const peerDigitsOf = (answer: PeerAnswer<Answer>): number => digitsOf(fromPeer(answer));
      return [
        { ...contender('ml-matrix', () => peer(...theirs), peerDigitsOf), target },
        ...bounds(),
        python('native OpenBLAS', 'kernel', given, (numbers) => digitsOf(fromNumpy(readerOf(numbers)))),
      ];
    },
  };
}

/** A random symmetric matrix whose diagonal makes it positive definite. */
function dominant(n: number): DenseMatrix {
  const matrix = symmetrized(random(n, n, 3));
  for (let i = 0; i < n; i++) matrix.values[i * n + i] += n;
  return matrix;
}

function readerOf(numbers: number[]): Reader {
  const take = (count: number): Float64Array => Float64Array.from(numbers.splice(0, count));
  return { vector: () => take(ORDER), matrix: () => ({ rows: ORDER, columns: ORDER, values: take(ORDER ** 2) }) };
}

/** As many operations as the product has, on registers alone. */
async function simdPeak(): Promise<Peer> {
  const source = readFileSync(pathOf('peers/peak.ts'), 'utf8');
  const { binary } = await asc.compileString(source, { optimizeLevel: 3, runtime: 'stub', enable: ['simd'] });
  const { spin } = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
  // Many calls, since one call would stay in the baseline tier.
  const run = (): void => {
    for (let row = 0; row < ORDER; row++) spin((2 * ORDER ** 2) / OPERATIONS_PER_TURN, 0.5);
  };
  return { ...contender('SIMD peak', run, () => NaN), target: 0.8 };
}

function fromPeer<Answer>(answer: PeerAnswer<Answer>): Answer {
  const convert = (part: unknown): unknown =>
    part instanceof Matrix
      ? { rows: part.rows, columns: part.columns, values: new Float64Array(part.to1DArray()) }
      : part;
  return Object.fromEntries(Object.entries(answer).map(([name, part]) => [name, convert(part)])) as Answer;
}
