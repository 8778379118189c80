/**
 * `tsx test/compatibility/freeze.ts <folder of a built release>` prints the frozen list of that release. Run it for a
 * new release only, and never to make a test pass.
 */
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { callFactory, namesOf, parametersWith, SAMPLES, wordsOf } from './samples.js';
import { compile, ENTRY_POINTS, readSurface } from './surface.js';

if (process.argv.length !== 3) throw new TypeError('Name the folder of a built release.');
const root = resolve(process.argv[2]);
const surface = readSurface(root, compile(root));

for (const entry of ['dogleg/methods', 'dogleg/models']) {
  const module = await import(pathToFileURL(`${root}/build/bundles/default/${ENTRY_POINTS[entry]}.js`).href);
  for (const [factory, frozen] of Object.entries(surface[entry])) {
    for (const parameter of namesOf(frozen.options)) {
      const offered = [...wordsOf(frozen.options, parameter), ...Object.keys(SAMPLES).sort()];
      const accepted = offered.filter((sample) => accepts(module, factory, parameter, sample));
      if (accepted.length === 0)
        throw new Error(`${factory} accepts no sample for ${parameter}. Add one to samples.ts.`);
      (frozen.accepts ??= {})[parameter] = accepted.join(' ');
    }
  }
}
console.log(JSON.stringify(surface, null, 2));

function accepts(module, factory, parameter, sample) {
  try {
    callFactory(module, factory, parametersWith(factory, parameter, sample));
    return true;
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return false;
    throw error;
  }
}
