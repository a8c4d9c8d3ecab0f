"""A whole central path at once, against a closed form and against the centres found one by one."""

import numpy as np
import pytest

import ipbarrier as ipb
from ipbarrier._solver.centres import centres

RS = 10 * 0.3 ** np.arange(18)
QUADRANT = -np.eye(2), np.zeros(2), np.ones(2)


def test_in_a_quadrant_each_variable_solves_its_own_quadratic_equation():
    q, c = np.array([2.0, 0.5]), np.array([-3.0, 1.0])
    r = RS[:, None]
    root = np.sqrt(c**2 + 4 * q * r)  # of q x² + c x − r = 0
    exact = np.where(c < 0, (root - c) / (2 * q), 2 * r / (root + c))
    assert centres(np.diag(q), c, *QUADRANT, RS) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("seed", range(20))
def test_every_slack_is_within_a_thousandth_of_the_exact_centre_s(seed):
    random = np.random.default_rng(seed)
    G = np.vstack([random.normal(size=(1 + 3 * seed, 2)), np.eye(2), -np.eye(2)])
    h, c = random.uniform(0.01, 2, len(G)), random.normal(size=2)
    B = random.normal(size=(seed % 3, 2))
    problem = ipb.quadratic_program(B.T @ B, c, G, h, bounds=(None, None))
    found, exact = centres(B.T @ B, c, G, h, np.zeros(2), RS), ipb.central_path(problem, RS)
    assert h - found @ G.T == pytest.approx(h - exact @ G.T, rel=1e-3)


@pytest.mark.parametrize("c", [(1, -1), (1, 0), (0, 0)])
def test_where_there_is_no_path_none_is_given(c):
    assert centres(np.zeros((2, 2)), np.array(c, dtype=float), *QUADRANT, RS) is None
