//! Quadrature, root finding and transform inversion.
