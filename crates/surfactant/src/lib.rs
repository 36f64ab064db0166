//! Surfactant transport on a diffuse interface, and equations of state.
