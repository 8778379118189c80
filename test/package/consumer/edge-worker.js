import { smoke } from './smoke.js';

// `workerd test` calls this handler under the same rules as a request's.
export default {
  async test() {
    console.log(await smoke());
  },
};
