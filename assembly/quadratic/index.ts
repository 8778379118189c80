export { quadraticProgramResume, quadraticProgramStart } from './active-set';
