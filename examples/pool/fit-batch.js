// What a worker runs. Each thread has its own kernels and memory, so fits share nothing.
import { curveFit } from 'dogleg';

/**
 * Fits the decay of each curve. A whole result has functions, which cannot be sent between threads.
 * @param {{ times: Float64Array, curves: Float64Array }} batch The curves lie one after the other.
 * @returns {Float64Array} Their lifetimes, with NaN where a fit failed.
 */
export default function fitBatch({ times, curves }) {
  return new Float64Array(curves.length / times.length).map((_, k) => {
    const y = curves.subarray(k * times.length, (k + 1) * times.length);
    const fit = curveFit('a * exp(-t / tau) + c', { x: { t: times }, y }, { a: y[0], tau: 1, c: 0 });
    return fit.success ? fit.parameters.tau : NaN;
  });
}
