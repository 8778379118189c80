export { solveQuadraticProgram } from './active-set';
