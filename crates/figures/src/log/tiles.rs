//! A fit's headline numbers.

use solvers::log::{Estimate, Fit};

use super::scale::Scale;
use super::servers;

/// One tile.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Its key, its name and its symbol.
    pub about: [&'static str; 3],
    pub meaning: String,
    /// In seconds, or per second, if the log has a unit.
    pub value: f64,
    /// It limits the digits shown.
    pub half_width: f64,
    /// What both are multiplied by to be shown.
    pub factor: f64,
    /// Its unit, and on a second line its interval.
    pub suffix: String,
}

fn estimated(about: [&'static str; 3], meaning: &str, estimate: Estimate, scale: Scale) -> Finding {
    let (interval, half_width) = (scale.interval(estimate), (estimate.high - estimate.low) / 2.0);
    let doubt = if interval.is_some() { "The range is a 95% interval." } else { "The file gives no interval for it." };
    Finding {
        about,
        meaning: format!("{meaning} {doubt}"),
        value: estimate.value,
        half_width: if interval.is_some() { half_width } else { 0.02 * estimate.value },
        factor: scale.factor,
        suffix: interval.map_or(scale.unit.to_owned(), |range| format!("{}\n({range})", scale.unit)),
    }
}

fn whole(about: [&'static str; 3], meaning: String, count: usize, suffix: String) -> Finding {
    Finding { about, meaning, value: count as f64, half_width: 1.0, factor: 1.0, suffix }
}

/// Those that the log supports.
pub fn findings(fit: &Fit) -> Vec<Finding> {
    if let Some(chain) = &fit.chain {
        let moves = chain.moves.iter().map(|one| one.count).sum();
        let tiles = [
            (["states", "States", ""], "The different states in the file.", chain.labels.len()),
            (["moves", "Moves", ""], "Recorded steps from one row to the next of the same sequence.", moves),
            (["sequences", "Sequences", ""], "A new id, or a row left out, begins a new one.", chain.sequences),
            (["never_left", "Never left", ""], "The model makes these states absorbing.", chain.never_left.len()),
        ];
        return tiles.map(|(about, meaning, count)| whole(about, meaning.into(), count, String::new())).to_vec();
    }
    let time = |about, meaning, mean: Estimate| estimated(about, meaning, mean, Scale::of_time(fit, mean.value));
    let arrivals = fit.arrivals.as_ref().map(|arrivals| {
        let scale = Scale::of_rate(fit, arrivals.rate.value);
        estimated(["lambda", "Arrival rate", "λ"], "Recorded, over the time that it was open.", arrivals.rate, scale)
    });
    let service = fit.service.as_ref().map(|service| service.mean);
    let service = service.map(|mean| time(["mean_service", "Mean service", "1/μ"], "Recorded, of those served.", mean));
    let servers = fit.servers.as_ref().map(|found| {
        let suffix = match found.usual {
            _ if found.is_least => "or more".to_owned(),
            (low, high) if found.changes => format!("({low}–{high})"),
            _ => String::new(),
        };
        whole(["servers", "Likely servers", "s"], servers::words(found), found.likely, suffix)
    });
    let wait = fit.waits.as_ref().and_then(|waits| waits.mean);
    let wait = wait.map(|mean| time(["Wq", "Mean wait", "Wq"], "Recorded, those who gave up included.", mean));
    let gave_up = fit.waits.as_ref().map(|waits| waits.p_abandon).filter(|share| share.value > 0.0).map(|share| {
        estimated(["p_abandon", "Gave up", ""], "The recorded share who left the line unserved.", share, Scale::PERCENT)
    });
    let patience = fit.patience.as_ref().map(|patience| {
        let meaning = "All waiting time over the number who gave up, since those served would have waited longer.";
        time(["mean_patience", "Mean patience", "1/θ"], meaning, patience.mean)
    });
    [arrivals, service, servers, wait, gave_up, patience].into_iter().flatten().collect()
}
