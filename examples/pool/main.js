// A lifetime for each pixel of a fluorescence image, on one thread and then on all cores. The decays are simulated.
import { availableParallelism } from 'node:os';
import { Tinypool } from 'tinypool';
import fitBatch from './fit-batch.js';

const SIDE = 160;
const times = Float64Array.from({ length: 128 }, (_, i) => i / 10);

// A message costs about as much as a small fit, so a task is a whole row of pixels.
const rows = Array.from({ length: SIDE }, (_, row) => {
  const curves = new Float64Array(SIDE * times.length).map((_, k) => {
    const tau = 1 + (row + Math.floor(k / times.length)) / SIDE;
    return 100 * Math.exp(-times[k % times.length] / tau) + 5 + 2 * (Math.random() - 0.5);
  });
  return { times, curves };
});

/**
 * Times a second pass over the image, since the first also starts the threads and compiles the code.
 * @param {(batch: Parameters<typeof fitBatch>[0]) => Float64Array | Promise<Float64Array>} fit
 */
async function timeImage(fit) {
  await Promise.all(rows.map(fit));
  const begin = performance.now();
  const image = await Promise.all(rows.map(fit));
  return { lifetimes: image.flatMap((row) => [...row]), seconds: (performance.now() - begin) / 1000 };
}

const alone = await timeImage(fitBatch);
const threads = availableParallelism();
const filename = new URL('fit-batch.js', import.meta.url).href;
const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads });
const together = await timeImage((batch) => pool.run(batch));
await pool.destroy();

// NaN differs from itself, so this also finds a fit that failed.
const differing = together.lifetimes.filter((tau, k) => tau !== alone.lifetimes[k]).length;
if (differing > 0) throw new Error(`${differing} fits failed or differ between the threads`);
const speedUp = (alone.seconds / together.seconds).toFixed(2);
console.log(`${SIDE ** 2} fits take ${alone.seconds.toFixed(2)} s on one thread`);
console.log(`and ${together.seconds.toFixed(2)} s on ${threads}, which is ${speedUp} times as fast.`);
