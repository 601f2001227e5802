from itertools import combinations, count

import numpy as np
import pytest
import scipy.optimize

from reference import submodular_minimum


def f(X):
    return sum((v in X) != (v + 1 in X) for v in range(8)) * 2 + sum(v * v % 7 - 3 for v in X)


@pytest.mark.parametrize("failing_call", [0, 1, 2])
@pytest.mark.parametrize("error", [np.linalg.LinAlgError, RuntimeError])
def test_a_failure_among_the_floats_is_harmless(monkeypatch, error, failing_call):
    nnls, calls = scipy.optimize.nnls, count()

    def failing(*arguments, **options):
        if next(calls) == failing_call:
            raise error("Matrix is singular.")
        return nnls(*arguments, **options)

    monkeypatch.setattr(scipy.optimize, "nnls", failing)
    least = min(f(X) for size in range(10) for X in combinations(range(9), size))
    assert submodular_minimum(f, range(9)).value == least
    assert next(calls) > failing_call
