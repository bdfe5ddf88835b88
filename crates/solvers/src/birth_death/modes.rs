//! Where a long-run distribution has its mass and its peaks.

use numerics::Pmf;

use super::LongRun;

/// A peak below this share of the tallest is not counted as a mode.
const FAINTEST_MODE: f64 = 1e-4;

impl LongRun {
    /// The states between which all but about `neglect` of the settled mass lies, and every mode.
    pub fn bulk(&self, neglect: f64) -> Option<(usize, usize)> {
        let ends =
            self.limits.iter().flat_map(|(_, pmf)| [quantile(pmf, neglect / 2.0), quantile(pmf, 1.0 - neglect / 2.0)]);
        let states: Vec<usize> = ends.chain(self.modes()).collect();
        Some((*states.iter().min()?, *states.iter().max()?))
    }

    /// The states that are likelier than their neighbours, in order. A plateau counts once.
    pub fn modes(&self) -> Vec<usize> {
        let mut modes = Vec::new();
        for (_, Pmf { first, mass, .. }) in &self.limits {
            let faintest = FAINTEST_MODE * mass.iter().copied().fold(0.0, f64::max);
            let mut summit = Some(0);
            for (at, &share) in mass.iter().enumerate() {
                let next = mass.get(at + 1).copied().unwrap_or(0.0);
                if next > share * (1.0 + 1e-13) {
                    summit = Some(at + 1);
                } else if next < share * (1.0 - 1e-13) {
                    modes.extend(summit.take().filter(|_| share > faintest).map(|summit| first + summit));
                }
            }
        }
        modes
    }
}

fn quantile(pmf: &Pmf, level: f64) -> usize {
    let mut below = 0.0;
    for (at, share) in pmf.mass.iter().enumerate() {
        below += share;
        if below >= level {
            return pmf.first + at;
        }
    }
    // In the geometric run, the mass that is left shrinks by `tail_ratio` with each state.
    let further = ((1.0 - level) / (1.0 - below)).ln() / pmf.tail_ratio.ln();
    pmf.first + pmf.mass.len().saturating_sub(1) + further.clamp(0.0, 1e9) as usize
}
