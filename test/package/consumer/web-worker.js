import { smoke } from './smoke.js';

smoke().then((answers) => globalThis.postMessage(answers), globalThis.reportError);
