/** One process of stress.ts. It examines the batches of seeds that it is sent, and answers with what it found. */
import { examineSeeds } from './seeds.js';

process.on('message', ({ seeds, isOnce }) => process.send(examineSeeds(seeds, isOnce)));
process.send([]);
