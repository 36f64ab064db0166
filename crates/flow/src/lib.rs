//! Two-phase Navier-Stokes flow with capillary and Marangoni forces.
