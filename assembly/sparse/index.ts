export * from './matrix';
export * from './incomplete-cholesky';
export * from './preconditioned-cg';
export * from './submatrix';
export { triangleMultiply, triangleSolve, triangleSolveTransposed } from './triangle';
export * from './relaxation';
