// The models of NIST's StRD nonlinear regression data sets. NIST's b1 is b[0].

const { atan, cos, exp, sin, PI } = Math;

const saturation = (x, b) => b[0] * (1 - exp(-b[1] * x));

const chwirut = (x, b) => exp(-b[0] * x) / (b[1] + b[2] * x);

const threeDecays = (x, b) => b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x);

const twoPeaks = (x, b) =>
  b[0] * exp(-b[1] * x) + b[2] * exp(-((x - b[3]) ** 2) / b[4] ** 2) + b[5] * exp(-((x - b[6]) ** 2) / b[7] ** 2);

const cubicRatio = (x, b) =>
  (b[0] + b[1] * x + b[2] * x ** 2 + b[3] * x ** 3) / (1 + b[4] * x + b[5] * x ** 2 + b[6] * x ** 3);

function cycle(x, period, cosine, sine) {
  const angle = (2 * PI * x) / period;
  return cosine * cos(angle) + sine * sin(angle);
}

/** By data set, in NIST's order: of lower, of average, then of higher difficulty. */
export const nistModels = {
  Misra1a: saturation,
  Chwirut2: chwirut,
  Chwirut1: chwirut,
  Lanczos3: threeDecays,
  Gauss1: twoPeaks,
  Gauss2: twoPeaks,
  DanWood: (x, b) => b[0] * x ** b[1],
  Misra1b: (x, b) => b[0] * (1 - (1 + (b[1] * x) / 2) ** -2),

  Kirby2: (x, b) => (b[0] + b[1] * x + b[2] * x ** 2) / (1 + b[3] * x + b[4] * x ** 2),
  Hahn1: cubicRatio,
  Nelson: ({ x1, x2 }, b) => b[0] - b[1] * x1 * exp(-b[2] * x2),
  MGH17: (x, b) => b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
  Lanczos1: threeDecays,
  Lanczos2: threeDecays,
  Gauss3: twoPeaks,
  Misra1c: (x, b) => b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
  Misra1d: (x, b) => (b[0] * b[1] * x) / (1 + b[1] * x),
  Roszman1: (x, b) => b[0] - b[1] * x - atan(b[2] / (x - b[3])) / PI,
  ENSO: (x, b) => b[0] + cycle(x, 12, b[1], b[2]) + cycle(x, b[3], b[4], b[5]) + cycle(x, b[6], b[7], b[8]),

  MGH09: (x, b) => (b[0] * (x ** 2 + x * b[1])) / (x ** 2 + x * b[2] + b[3]),
  Thurber: cubicRatio,
  BoxBOD: saturation,
  Rat42: (x, b) => b[0] / (1 + exp(b[1] - b[2] * x)),
  MGH10: (x, b) => b[0] * exp(b[1] / (x + b[2])),
  Eckerle4: (x, b) => (b[0] / b[1]) * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
  Rat43: (x, b) => b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
  Bennett5: (x, b) => b[0] * (b[1] + x) ** (-1 / b[2]),
};
