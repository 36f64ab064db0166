"""Fits a surfactant's elasticity to the damping of an oscillating drop.

A water drop of 1 mm radius rings down in air. Its damping first rises with the elasticity, peaks
where the monolayer's own wave resonates with the drop, and then falls. So one damping fits two
elasticities, and a search from a single guess may find either. This finds both, and lets the
frequency decide.

The measurement comes from linear theory, so the answer is known. Put your own in its place.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, curve_fit

import tensio
from linear_theory import Fluid, drop_mode

WATER, AIR = Fluid(density=998, viscosity=1e-3), Fluid(density=1.2, viscosity=1.8e-5)
RADIUS = 1e-3
# Of the covered interface, as a tensiometer gives it.
TENSION = 0.072
# Here an elasticity E is the Gibbs elasticity, -Gamma d sigma / d Gamma, over that tension.
TRUE_ELASTICITY = 0.03

# A quarter of the drop's section, at 32 cells per radius. It starts 1% too long.
CASE = {
    "parameters": {"E": 0, "R": RADIUS, "sigma": TENSION},
    "domain": {
        "geometry": "Axisymmetric",
        "lower": [0, 0],
        "upper": ["2 * R", "2 * R"],
        "cells": [64, 64],
    },
    "boundaries": {"left": "Axis", "right": "Slip", "bottom": "Symmetry", "top": "Slip"},
    "fluids": {
        "Physical": {
            "inner": WATER._asdict(),
            "outer": AIR._asdict(),
            "surface_tension": "sigma * (1 + E)",
        }
    },
    "surfactant": {
        "initial": 0.5,
        "diffusivity": 0,
        "equation_of_state": {"Linear": {"elasticity": "2 * E / (1 + E)"}},
    },
    "initial": {
        "shapes": [{"Ellipsoid": {"center": [0, 0], "radii": ["R / sqrt(1.01)", "1.01 * R"]}}]
    },
    "time": {"end": 0.04},
    "output": {
        "probes": [
            {"Crossing": {"name": "pole", "from": [0, 0], "toward": [0, 1]}},
            {"Crossing": {"name": "equator", "from": [0, 0], "toward": [1, 0]}},
        ]
    },
}
# The first period is left out, since the start excites other modes too.
TIMES = np.linspace(0.01, 0.04, 121)


class Ringing(NamedTuple):
    damping: float
    angular_frequency: float


def measured(elasticity: float) -> Ringing:
    mode = drop_mode(WATER, AIR, RADIUS, TENSION, elasticity * TENSION)
    return Ringing(-mode.real, mode.imag)


def damped_wave(
    t: NDArray[np.float64], damping: float, omega: float, size: float, phase: float, mean: float
) -> NDArray[np.float64]:
    return mean + size * np.exp(-damping * t) * np.cos(omega * t + phase)


@cache
def simulated(elasticity: float) -> Ringing:
    drop = tensio.Simulation(CASE, set={"parameters.E": elasticity})
    elongations = []
    for time in TIMES:
        drop.step(time)
        row = drop.measure()
        elongations.append((row["pole"] - row["equator"]) / RADIUS)
    rayleigh = np.sqrt(8 * TENSION / (WATER.density * RADIUS**3))
    (damping, omega, *_), _ = curve_fit(damped_wave, TIMES, elongations, [0, rayleigh, 0.015, 0, 0])
    print(f"  E = {elasticity:.4f}: damping {damping:.2f} /s at {omega:.1f} rad/s")
    return Ringing(damping, omega)


def fit(target: Ringing) -> list[float]:
    """The elasticities that give the target's damping, the one nearest to its frequency first."""

    def misfit(log_elasticity: float) -> float:
        return simulated(float(np.exp(log_elasticity))).damping - target.damping

    scan = np.log(np.geomspace(0.01, 1, 6))
    brackets = [(low, high) for low, high in pairwise(scan) if misfit(low) * misfit(high) < 0]
    roots = [float(np.exp(brentq(misfit, low, high, xtol=0.01))) for low, high in brackets]
    return sorted(
        roots, key=lambda root: abs(simulated(root).angular_frequency - target.angular_frequency)
    )


def main() -> None:
    target = measured(TRUE_ELASTICITY)
    print(f"measured: damping {target.damping:.2f} /s at {target.angular_frequency:.1f} rad/s")
    if not (roots := fit(target)):
        raise SystemExit("the scan found no elasticity with that damping")
    print(f"the damping allows E = {' or '.join(f'{root:.3g}' for root in roots)}")
    print(f"the frequency picks E = {roots[0]:.3g}; the truth is {TRUE_ELASTICITY}")


if __name__ == "__main__":
    main()
