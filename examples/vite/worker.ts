import { curveFit, type CurveData } from 'dogleg';
import { exponentialDecay } from 'dogleg/models';

// A fit has functions, which a message cannot carry, so post the fields or the text that you need.
self.onmessage = ({ data }: MessageEvent<CurveData>) => self.postMessage(curveFit(exponentialDecay(), data).summary());
