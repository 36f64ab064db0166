"""The worked example."""

import pytest

from fit_elasticity import TRUE_ELASTICITY, fit, measured
from linear_theory import Fluid, drop_mode


def test_the_theory_has_lambs_clean_limit_and_the_loss_of_a_stokes_layer() -> None:
    nu, radius, tension = 1e-7, 2.0, 3.0
    liquid, vacuum = Fluid(1, nu), Fluid(1e-9, 1e-9 * nu)
    omega = (8 * tension / radius**3) ** 0.5
    clean, rigid = (drop_mode(liquid, vacuum, radius, tension, gibbs) for gibbs in (0, 1e3))
    assert (-clean.real, clean.imag) == pytest.approx((5 * nu / radius**2, omega), rel=0.01)
    assert -rigid.real == pytest.approx((nu * omega / 2) ** 0.5 / (6 * radius), rel=0.01)


def test_the_fit_recovers_the_elasticity_and_finds_its_twin() -> None:
    best, twin = fit(measured(TRUE_ELASTICITY))
    assert best == pytest.approx(TRUE_ELASTICITY, rel=0.05)
    assert twin > 5 * best
    assert measured(twin).damping == pytest.approx(measured(TRUE_ELASTICITY).damping, rel=0.05)
