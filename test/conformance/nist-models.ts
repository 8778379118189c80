// The models of NIST's StRD nonlinear regression data sets. NIST's b1 is b[0].

type Values = ArrayLike<number>;

const { atan, cos, exp, sin, PI } = Math;

const saturation = (x: number, b: Values) => b[0] * (1 - exp(-b[1] * x));

const chwirut = (x: number, b: Values) => exp(-b[0] * x) / (b[1] + b[2] * x);

const threeDecays = (x: number, b: Values) => b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x);

const twoPeaks = (x: number, b: Values) =>
  b[0] * exp(-b[1] * x) + b[2] * exp(-((x - b[3]) ** 2) / b[4] ** 2) + b[5] * exp(-((x - b[6]) ** 2) / b[7] ** 2);

const cubicRatio = (x: number, b: Values) =>
  (b[0] + b[1] * x + b[2] * x ** 2 + b[3] * x ** 3) / (1 + b[4] * x + b[5] * x ** 2 + b[6] * x ** 3);

function cycle(x: number, period: number, cosine: number, sine: number) {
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
  DanWood: (x: number, b: Values) => b[0] * x ** b[1],
  Misra1b: (x: number, b: Values) => b[0] * (1 - (1 + (b[1] * x) / 2) ** -2),

  Kirby2: (x: number, b: Values) => (b[0] + b[1] * x + b[2] * x ** 2) / (1 + b[3] * x + b[4] * x ** 2),
  Hahn1: cubicRatio,
  Nelson: ({ x1, x2 }: { x1: number; x2: number }, b: Values) => b[0] - b[1] * x1 * exp(-b[2] * x2),
  MGH17: (x: number, b: Values) => b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
  Lanczos1: threeDecays,
  Lanczos2: threeDecays,
  Gauss3: twoPeaks,
  Misra1c: (x: number, b: Values) => b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
  Misra1d: (x: number, b: Values) => (b[0] * b[1] * x) / (1 + b[1] * x),
  Roszman1: (x: number, b: Values) => b[0] - b[1] * x - atan(b[2] / (x - b[3])) / PI,
  ENSO: (x: number, b: Values) =>
    b[0] + cycle(x, 12, b[1], b[2]) + cycle(x, b[3], b[4], b[5]) + cycle(x, b[6], b[7], b[8]),

  MGH09: (x: number, b: Values) => (b[0] * (x ** 2 + x * b[1])) / (x ** 2 + x * b[2] + b[3]),
  Thurber: cubicRatio,
  BoxBOD: saturation,
  Rat42: (x: number, b: Values) => b[0] / (1 + exp(b[1] - b[2] * x)),
  MGH10: (x: number, b: Values) => b[0] * exp(b[1] / (x + b[2])),
  Eckerle4: (x: number, b: Values) => (b[0] / b[1]) * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
  Rat43: (x: number, b: Values) => b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
  Bennett5: (x: number, b: Values) => b[0] * (b[1] + x) ** (-1 / b[2]),
};

const SATURATION = 'b1 * (1 - exp(-b2 * x))';
const CHWIRUT = 'exp(-b1 * x) / (b2 + b3 * x)';
const THREE_DECAYS = 'b1 * exp(-b2 * x) + b3 * exp(-b4 * x) + b5 * exp(-b6 * x)';
const TWO_PEAKS = 'b1 * exp(-b2 * x) + b3 * exp(-(x - b4)^2 / b5^2) + b6 * exp(-(x - b7)^2 / b8^2)';
const CUBIC_RATIO = '(b1 + b2 * x + b3 * x^2 + b4 * x^3) / (1 + b5 * x + b6 * x^2 + b7 * x^3)';

const cycleFormula = (period: number | string, cosine: string, sine: string) =>
  `${cosine} * cos(2 * pi * x / ${period}) + ${sine} * sin(2 * pi * x / ${period})`;

/** The same models as formulas, in the form that NIST prints. */
export const nistFormulas = {
  Misra1a: SATURATION,
  Chwirut2: CHWIRUT,
  Chwirut1: CHWIRUT,
  Lanczos3: THREE_DECAYS,
  Gauss1: TWO_PEAKS,
  Gauss2: TWO_PEAKS,
  DanWood: 'b1 * x^b2',
  Misra1b: 'b1 * (1 - (1 + b2 * x / 2)^(-2))',

  Kirby2: '(b1 + b2 * x + b3 * x^2) / (1 + b4 * x + b5 * x^2)',
  Hahn1: CUBIC_RATIO,
  Nelson: 'b1 - b2 * x1 * exp(-b3 * x2)',
  MGH17: 'b1 + b2 * exp(-x * b4) + b3 * exp(-x * b5)',
  Lanczos1: THREE_DECAYS,
  Lanczos2: THREE_DECAYS,
  Gauss3: TWO_PEAKS,
  Misra1c: 'b1 * (1 - (1 + 2 * b2 * x)^(-0.5))',
  Misra1d: 'b1 * b2 * x * (1 + b2 * x)^(-1)',
  Roszman1: 'b1 - b2 * x - atan(b3 / (x - b4)) / pi',
  ENSO: ['b1', cycleFormula(12, 'b2', 'b3'), cycleFormula('b4', 'b5', 'b6'), cycleFormula('b7', 'b8', 'b9')].join(
    ' + ',
  ),

  MGH09: 'b1 * (x^2 + x * b2) / (x^2 + x * b3 + b4)',
  Thurber: CUBIC_RATIO,
  BoxBOD: SATURATION,
  Rat42: 'b1 / (1 + exp(b2 - b3 * x))',
  MGH10: 'b1 * exp(b2 / (x + b3))',
  Eckerle4: '(b1 / b2) * exp(-0.5 * ((x - b3) / b2)^2)',
  Rat43: 'b1 / (1 + exp(b2 - b3 * x))^(1 / b4)',
  Bennett5: 'b1 * (b2 + x)^(-1 / b3)',
};
