"""Derives the tables and coefficients of assembly/formula/functions/. It needs mpmath, and is no part of the build:

    python3 scripts/function-tables.py > assembly/formula/functions/tables.ts && npx prettier --write assembly

A polynomial interpolates its function at Chebyshev's nodes, in 60 digits, which is within a few bits of the best one.
"""
from decimal import Decimal

from mpmath import asin, atan, chebyfit, cos, erf, erfc, exp, log, mp, mpf, nint, pi, sin, sqrt

mp.dps = 60


def fit(function, start, end, count):
    """`count` coefficients, the constant first. An even count keeps the nodes off the middle, where many are 0/0."""
    return chebyfit(function, [start, end], count)[::-1]


def rounded(value, bits):
    """The nearest multiple of 2^-bits."""
    return nint(value * mpf(2) ** bits) / mpf(2) ** bits


def parts(value, *bits):
    """Terms that add up to the value, each a multiple of 2^-b for its b."""
    terms = []
    for b in bits:
        terms.append(mpf(float(rounded(value - sum(terms), b))))
    return terms


def literal(value):
    """A short number is written in full, since ESLint takes a tie in its last digit for a loss of precision."""
    return str(Decimal(value)) if len(Decimal(value).as_tuple().digits) <= 18 else repr(value)


def table(name, comment, values):
    numbers = ', '.join(literal(float(value)) for value in values)
    print(f'\n/** {comment} */\nexport const {name} = memory.data<f64>([{numbers}], 16);')


def power_of_two(j):
    value = mpf(2) ** (mpf(j) / 64)
    head = rounded(value, 52)
    return [head, rounded(log(value / head), 72)]


def erfc_piece(index):
    width = mpf(2) ** (index // 4) / 4
    middle = (4.5 + index % 4) * width - 1
    constant, *others = fit(lambda u: log(erfc(middle + u * width)) + (middle + u * width) ** 2, -0.5, 0.5, 15)
    # Bits that cannot reach the result are dropped, so that the table compresses.
    return parts(constant, 40, 64) + [rounded(c, 61 - i) / width ** (i + 1) for i, c in enumerate(others)]


def in_square(function):
    return lambda z: function(sqrt(z))


print('// Written by scripts/function-tables.py. A polynomial lists its coefficients from the constant up.')

step = log(2) / 64
reach = step * 0.501
table('EXP_STEP', '64/ln 2, and ln 2/64 in two parts, the first of 36 bits.', [1 / step] + parts(step, 42, 110))
table('EXP_TABLE', 'For j < 64, h and t with h·eᵗ = 2^(j/64).', [v for j in range(64) for v in power_of_two(j)])
for name, count in ('EXP_SERIES', 4), ('EXPM1_SERIES', 6):
    table(name, '(eʳ − 1 − r)/r² for |r| ≤ ln 2/128.', fit(lambda r: (exp(r) - 1 - r) / r**2, -reach, reach, count))

table('LN2', 'ln 2 as a multiple of 2⁻⁴², and the rest.', parts(log(2), 42, 110))
table('LOG2_E', '1/ln 2 as head and tail.', parts(1 / log(2), 52, 110))
table('LOG10_E', '1/ln 10 as head and tail.', parts(1 / log(10), 54, 110))
table(
    'LOG_TABLE',
    'For 91 ≤ j ≤ 181, ln(128/j) as a multiple of 2⁻⁴², and the rest.',
    [v for j in range(91, 182) for v in parts(log(mpf(128) / j), 42, 78)],
)
reach = sqrt(2) / 256
table(
    'LOG_SERIES',
    '(ln(1 + r) − r + r²/2)/r³ for |r| ≤ √2/256.',
    fit(lambda r: (log(1 + r) - r + r**2 / 2) / r**3, -reach, reach, 6),
)

table('QUARTER_TURN', '2/π, and π/2 in four parts, three of 33 bits.', [2 / pi] + parts(pi / 2, 32, 65, 98, 170))
with mp.workprec(1400):
    words = ', '.join(hex(int(mpf(2) ** (32 * i) / (2 * pi)) % 2**32) for i in range(39))
print('\n/** The bits of 1/2π, after one word for the zeros before the point. */')
print(f'export const TURN_BITS = memory.data<u32>([{words}], 16);')
reach = (pi / 4) ** 2 * 1.0001
table(
    'SIN_SERIES',
    '(sin r − r)/r³ in r², for |r| ≤ π/4.',
    fit(in_square(lambda r: (sin(r) - r) / r**3), 0, reach, 8),
)
table(
    'COS_SERIES',
    '(cos r − 1 + r²/2)/r⁴ in r², for |r| ≤ π/4.',
    fit(in_square(lambda r: (cos(r) - 1 + r**2 / 2) / r**4), 0, reach, 6),
)

table('HALF_PI', 'π/2 as a multiple of 2⁻⁵⁰, and the rest.', parts(pi / 2, 50, 110))
table(
    'ATAN_TABLE',
    'For j ≤ 16, atan(j/16) as a multiple of 2⁻⁵⁰, and the rest.',
    [v for j in range(17) for v in parts(atan(mpf(j) / 16), 50, 72)],
)
table(
    'ATAN_SERIES',
    '(atan u − u)/u³ in u², for |u| ≤ 1/32.',
    fit(in_square(lambda u: (atan(u) - u) / u**3), 0, mpf(1) / 1024, 4),
)
table(
    'ASIN_SERIES',
    '(asin s − s)/s³ in s², for |s| ≤ 1/2.',
    fit(in_square(lambda s: (asin(s) - s) / s**3), 0, 0.25, 14),
)

table('ERF_SERIES', 'erf(x)/x − 1 in x², for |x| ≤ 3/4.', fit(in_square(lambda x: erf(x) / x - 1), 0, 0.5625, 12))
table(
    'ERFC_PIECES',
    'x² + ln erfc x about the middle of each quarter of a binade of 1 + x: a constant in two parts, and 14 terms.',
    [v for index in range(20) for v in erfc_piece(index)],
)
