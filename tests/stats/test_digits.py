import numpy as np

from spcaccept.stats.digits import plain


def test_small_numbers_have_the_digits_that_numpy_gives():
    random = np.random.default_rng(0)
    values = 10 ** random.uniform(-5, 0.1, 2000) * random.choice([-1, 1], 2000)
    for value in [*values, *values.round(5), 0.99996, 0.0001, 0.125, 0.375]:
        for digits in (2, 3, 6, 12):
            assert plain(value, digits) == np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")
