//! Figures of a Markov chain.
