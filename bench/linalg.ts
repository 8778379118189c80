// dogleg/linalg against ml-matrix. Each starts from its own matrix type, and ends with all factors written out in it.
import { cholesky, type DenseMatrix, lu, multiply, qr, svd, symmetricEigen } from 'dogleg/linalg';
import { CHO, EVD, LU, Matrix, QR, SVD } from 'ml-matrix';
import { positiveDefinite, random, symmetrized } from '../test/matrices.js';
import { type Benchmark, contender, digitsOfError } from './harness.js';
import { choleskyError, eigenError, luError, productError, qrError, svdError } from './linalg-errors.js';

const ORDER = 512;
const REQUIRED_DIGITS = 12;

interface Operation<Answer> {
  readonly name: string;
  readonly target?: number;
  readonly operands: () => DenseMatrix[];
  readonly dogleg: (...operands: DenseMatrix[]) => Answer;
  readonly peer: (...operands: Matrix[]) => PeerAnswer<Answer>;
  readonly error: (answer: Answer, ...operands: DenseMatrix[]) => number;
}

/** Dogleg's answer in the peer's types. */
type PeerAnswer<Answer> = { [Name in keyof Answer]: Answer[Name] extends DenseMatrix ? Matrix : ArrayLike<number> };

const general = (seed: number): DenseMatrix => random(ORDER, ORDER, seed);

export const linalgBenchmarks = [
  benchmark({
    name: 'product',
    target: 18,
    operands: () => [general(1), general(2)],
    dogleg: (a, b) => ({ product: multiply(a, b) }),
    peer: (a, b) => ({ product: a.mmul(b) }),
    error: productError,
  }),
  benchmark({
    name: 'Cholesky',
    target: 15,
    operands: () => [positiveDefinite(ORDER, 3)],
    dogleg: cholesky,
    peer: (a) => ({ L: new CHO(a).lowerTriangularMatrix }),
    error: choleskyError,
  }),
  benchmark({
    name: 'LU',
    target: 15,
    operands: () => [general(4)],
    dogleg: lu,
    peer(a) {
      const { lowerTriangularMatrix: L, upperTriangularMatrix: U, pivotPermutationVector: permutation } = new LU(a);
      return { L, U, permutation };
    },
    error: luError,
  }),
  benchmark({
    name: 'QR',
    operands: () => [general(5)],
    dogleg(a) {
      const { Q, R } = qr(a);
      return { Q, R };
    },
    peer(a) {
      const { orthogonalMatrix: Q, upperTriangularMatrix: R } = new QR(a);
      return { Q, R };
    },
    error: qrError,
  }),
  benchmark({
    name: 'SVD',
    operands: () => [general(6)],
    dogleg: svd,
    peer(a) {
      const { leftSingularVectors: U, diagonal: singularValues, rightSingularVectors: V } = new SVD(a);
      return { U, singularValues, V };
    },
    error: svdError,
  }),
  benchmark({
    name: 'symmetric eigen',
    operands: () => [symmetrized(general(7))],
    dogleg: symmetricEigen,
    peer(a) {
      const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EVD(a, { assumeSymmetric: true });
      return { values, vectors };
    },
    error: eigenError,
  }),
];

function benchmark<Answer>({ name, target, operands, dogleg, peer, error }: Operation<Answer>): Benchmark {
  return {
    name: `${name}, n = ${ORDER}`,
    requiredDigits: REQUIRED_DIGITS,
    prepare() {
      const own = operands();
      const theirs = own.map(({ rows, columns, values }) => Matrix.from1DArray(rows, columns, values));
      const digitsOf = (answer: Answer): number => digitsOfError(error(answer, ...own));
      const peerDigitsOf = (answer: PeerAnswer<Answer>): number => digitsOf(fromPeer(answer));
      return {
        dogleg: contender('dogleg', () => dogleg(...own), digitsOf),
        peers: [{ ...contender('ml-matrix', () => peer(...theirs), peerDigitsOf), target }],
      };
    },
  };
}

function fromPeer<Answer>(answer: PeerAnswer<Answer>): Answer {
  const convert = (part: unknown): unknown =>
    part instanceof Matrix
      ? { rows: part.rows, columns: part.columns, values: new Float64Array(part.to1DArray()) }
      : part;
  return Object.fromEntries(Object.entries(answer).map(([name, part]) => [name, convert(part)])) as Answer;
}
