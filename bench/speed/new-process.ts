import { execFileSync } from 'node:child_process';
import { pathOf } from './external.js';
import { type Contender, digitsOfError } from './harness.js';

/** Each sample starts Node, runs `setUp`, and times `program`, which leaves numbers like `truth` in `answer`. */
export function inNewProcess(name: string, setUp: string, program: string, truth: number[]): Contender {
  const source = `${setUp}
    const begin = performance.now();
    ${program}
    console.log(JSON.stringify([performance.now() - begin, [...answer]]));`;
  const options = { cwd: pathOf('.'), encoding: 'utf8' } as const;
  const run = (): [number, number[]] =>
    JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', source], options));
  return {
    name,
    sample: () => run()[0],
    digits: () => digitsOfError(Math.max(...run()[1].map((value, j) => Math.abs(value / truth[j] - 1)))),
  };
}
