//! Dense matrix kernels.
