//! A solver for two-phase flow with surfactant and Marangoni forces.
