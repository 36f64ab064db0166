"""The slowest oscillation of a drop under an insoluble monolayer (Miller & Scriven 1968).

In each fluid the flow is a potential plus a vortical layer. Matching both to the velocity of the
interface gives the stresses on it, and a mode exp(s t) makes the two balances of stress singular.
"""

import cmath
from typing import NamedTuple

from scipy.optimize import newton

# l (l + 1), for the mode l = 2.
L = 6


class Fluid(NamedTuple):
    density: float
    viscosity: float


def drop_mode(
    inner: Fluid, outer: Fluid, radius: float, tension: float, gibbs_elasticity: float
) -> complex:
    """The exponent s: minus the damping rate, plus i times the angular frequency."""

    def stresses(
        fluid: Fluid, s: complex, potential: complex, vortical: complex, f: float, g: float
    ) -> tuple[complex, complex]:
        """The normal and the shear stress, times the radius, when the interface moves at f P2 along
        the radius and g dP2/dtheta along itself. The radial velocity is w(r) / r, and `potential`
        and `vortical` are the values of r w' / w for its two parts."""
        inertia = s * fluid.density * radius**2
        layer = (L * g - (1 + potential) * f) / (vortical - potential)
        slope = (f - layer) * potential + layer * vortical
        normal = 2 * fluid.viscosity * (slope - f) + (f - layer) * inertia / potential
        return normal, (2 * fluid.viscosity * ((L - 1) * f - slope) + layer * inertia) / L

    def imbalance(s: complex, f: float, g: float) -> tuple[complex, complex]:
        x, y = (radius * cmath.sqrt(s * rho / mu) for rho, mu in (inner, outer))
        # The vortical parts are the modified spherical Bessel functions i2(x) and k2(y).
        growing = x * x * (x - cmath.tanh(x)) / ((x * x + 3) * cmath.tanh(x) - 3 * x) - 3
        fading = y * (2 * y + 3) / (y * y + 3 * y + 3) - y - 3
        inside, outside = stresses(inner, s, 2, growing, f, g), stresses(outer, s, -3, fading, f, g)
        tension_change = gibbs_elasticity * (2 * f - L * g) / (s * radius)
        laplace = tension * (L - 2) * f / (s * radius) + 2 * tension_change
        return outside[0] - inside[0] - laplace, outside[1] - inside[1] + tension_change

    def determinant(s: complex) -> complex:
        (a, b), (c, d) = imbalance(s, 1, 0), imbalance(s, 0, 1)
        return a * d - b * c

    inviscid = cmath.sqrt(-24 * tension / ((3 * inner.density + 2 * outer.density) * radius**3))
    # SciPy finds complex roots too, though its stubs do not say so.
    return complex(newton(determinant, inviscid))  # type: ignore[call-overload]
