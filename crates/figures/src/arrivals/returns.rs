//! Returns to one state of a Markov chain, which form a renewal process.

use models::chain::{Chain, Clock};
use numerics::dense::dot;
use numerics::error::Result;
use numerics::work::Work;
use solvers::chain::{Analysis, passage_times};
use solvers::report::Method;
use solvers::simulator::{JumpPath, JumpProcess};

use super::{Arrivals, BUDGET_HINT, EVENT_COST, PATHS, TopicFigures, around, histogram, ticks};
use crate::chain::state_inks;
use crate::{Axis, Chart, Guide, Ink, Mark, Point, Series, format, round_up};

/// Each state's return time is a linear system of its own.
const MAX_STATES: usize = 60;
const JUMPS: usize = 6000;
const JUMPS_SHOWN: usize = 40;
const BINS: usize = 24;

impl Arrivals {
    pub(super) fn returns(&self, chain: &Chain, state: usize, work: &Work) -> Result<TopicFigures> {
        if chain.size() > MAX_STATES {
            return Ok(refusal(
                format!("Returns are shown for chains of up to {MAX_STATES} states."),
                "Choose a smaller chain.",
            ));
        }
        let (state, shares) = (state.min(chain.size() - 1), Analysis::new(chain, work)?.shares);
        let (name, discrete) = (&chain.labels[state], chain.clock == Clock::Discrete);
        if shares[state] == 0.0 || chain.exit_rate(state) == 0.0 {
            let classification = if shares[state] == 0.0 {
                "is transient: the chain may never come back"
            } else {
                "is absorbing: the chain never leaves"
            };
            return Ok(refusal(
                format!("State {name} {classification}."),
                "Choose a recurrent state that can be left.",
            ));
        }
        let cycles =
            (0..chain.size()).map(|i| if shares[i] > 0.0 { cycle(chain, i, work) } else { Ok((0.0, f64::INFINITY)) });
        let cycles = cycles.collect::<Result<Vec<_>>>()?;
        let (stay, mean) = cycles[state];
        work.spend(PATHS as f64 * JUMPS as f64 * (EVENT_COST + 3.0 * chain.size() as f64), BUDGET_HINT)?;
        let paths: Vec<Vec<Point>> =
            (0..PATHS).map(|path| jump_path(chain, state, self.seed.wrapping_mul(PATHS).wrapping_add(path))).collect();
        let returns = paths.iter().map(|path| {
            let times = path[1..].iter().filter(|visit| visit.1 == state as f64).map(|visit| visit.0);
            times.zip(1..).map(|(time, count)| (time, f64::from(count))).collect()
        });
        let returns: Vec<Vec<Point>> = returns.collect();
        let lengths = returns
            .iter()
            .flat_map(|path| path.iter().scan(0.0, |last, &(time, _)| Some(time - std::mem::replace(last, time))));
        let (sentence, remarks) = if discrete {
            let steps = format::brief(mean);
            (
                format!("The chain is back in state {name} every {steps} steps on average, so π = 1/{steps}."),
                "Each return starts the chain afresh, so returns are renewals: πᵢ = 1/mᵢ.",
            )
        } else {
            let (mean, stay) = (self.time(mean), self.time(stay));
            (
                format!("The mean time between entries to state {name} is {mean}, of which {stay} is spent in it."),
                "Each entry starts the chain afresh, and the stay is that cycle’s reward: πᵢ = 1/(qᵢmᵢ).",
            )
        };
        let inks = state_inks(chain);
        let mut rate = self.settling("N(t)/t", &returns, (mean, discrete), 1.0 / mean, 1.0 / mean);
        // All four paths are about the one state, whose colour no other's may stand in for.
        rate.series.iter_mut().for_each(|path| path.ink = inks[state]);
        Ok(TopicFigures {
            topic: "returns".into(),
            sentence,
            remarks: remarks.into(),
            method: Method::Exact,
            numbers: [mean, stay, stay / mean, shares[state]],
            charts: [
                self.path(chain, &paths[0][..=JUMPS_SHOWN], state, &inks),
                rate,
                self.return_times(&lengths.collect::<Vec<_>>(), mean, discrete, inks[state]),
                shares_chart(chain, &shares, &cycles, &inks),
            ],
        })
    }

    fn path(&self, chain: &Chain, path: &[Point], state: usize, inks: &[Ink]) -> Chart {
        let returns = || path.iter().filter(|visit| visit.1 == state as f64).map(|visit| visit.0);
        let series = vec![
            Series::new("one simulated path", Ink::Simulated, Mark::Steps, path.iter().copied())
                .by_level(&|state| inks[state]),
            ticks("returns", Ink::Strong, state, returns()),
        ];
        let end = path[path.len() - 1].0;
        let summary = format!(
            "By time {} this path has returned to state {} {} times.",
            self.time(end),
            chain.labels[state],
            returns().count() - 1
        );
        let x = if chain.clock == Clock::Discrete { Axis::steps(0.0, end) } else { self.time_axis("Time t", end) };
        Chart::new(x, Axis::named("State", chain.labels.clone()), series, summary).found_by(Method::Simulated)
    }

    fn return_times(&self, lengths: &[f64], mean: f64, discrete: bool, ink: Ink) -> Chart {
        if lengths.is_empty() {
            return Chart::empty("Returns are too rare to show up in a short simulation. Choose a likelier state.");
        }
        let width = round_up(4.0 * mean) / BINS as f64;
        // Whole steps sit in the middle of their bars.
        let (width, shift) = if discrete { (width.ceil(), 0.5) } else { (width, 0.0) };
        let shifted: Vec<f64> = lengths.iter().map(|length| length - shift).collect();
        let bars = histogram(&shifted, width, BINS).into_iter().map(|(x, share)| (x + shift, share));
        let series = vec![
            Series::new(format!("{} simulated returns", format::whole(lengths.len())), ink, Mark::Bars(width), bars)
                .summed_whole(),
        ];
        let average = lengths.iter().sum::<f64>() / lengths.len() as f64;
        let summary = format!(
            "The simulated return times average {}; the exact mean is {}.",
            self.time(average),
            self.time(mean)
        );
        let end = width * BINS as f64 + shift;
        let x = if discrete {
            Axis::states("Steps between returns", 1, end as usize)
        } else {
            self.time_axis("Time between returns", end)
        };
        let mut chart = Chart::new(x, around("Share", &series), series, summary);
        chart.guides.push(Guide::vertical(mean, format!("exact mean {}", self.time(mean)), Ink::Strong));
        chart.found_by(Method::Simulated)
    }
}

fn refusal(sentence: String, cure: &str) -> TopicFigures {
    let charts = std::array::from_fn(|_| Chart::empty(format!("{sentence} {cure}")));
    TopicFigures {
        topic: "returns".into(),
        sentence,
        remarks: cure.into(),
        method: Method::Exact,
        numbers: [f64::NAN; 4],
        charts,
    }
}

/// The mean stay in a recurrent state and the mean time between returns, by first-step analysis and not from π.
fn cycle(chain: &Chain, state: usize, work: &Work) -> Result<(f64, f64)> {
    let (row, mut back) = (chain.rates.row(state), passage_times(chain, state, work)?);
    back.iter_mut().zip(row).filter(|(_, rate)| **rate == 0.0).for_each(|(time, _)| *time = 0.0);
    let stay = Some(1.0 / row.iter().sum::<f64>()).filter(|stay| stay.is_finite()).unwrap_or(1.0);
    Ok((stay, stay * (1.0 + dot(row, &back))))
}

/// The time and the state of each jump from `start`, the start included.
fn jump_path(chain: &Chain, start: usize, seed: u64) -> Vec<Point> {
    let mut jump_path = JumpPath::new(JumpProcess::Chain(chain.clone()), start, seed);
    let jump = |_| {
        let visit = jump_path.visit();
        jump_path.step(f64::INFINITY);
        (visit.since, visit.state as f64)
    };
    (0..JUMPS).map(jump).collect()
}

fn shares_chart(chain: &Chain, shares: &[f64], cycles: &[(f64, f64)], inks: &[Ink]) -> Chart {
    let formula = if chain.clock == Clock::Discrete { "1/mᵢ" } else { "1/(qᵢmᵢ)" };
    let states = || (0..chain.size()).map(|state| state as f64);
    let mut series = vec![
        Series::new(
            "πᵢ from the balance equations",
            Ink::Theory,
            Mark::Bars(1.0),
            states().zip(shares.iter().copied()),
        )
        .by_state(&|state| inks[state]),
        Series::new(
            format!("{formula} from first passages"),
            Ink::Strong,
            Mark::Rings,
            states().zip(cycles.iter().map(|(stay, mean)| stay / mean)),
        ),
    ];
    // With several closed classes the bars are several distributions, and have no one total.
    if shares.iter().sum::<f64>() < 1.5 {
        series[0] = series[0].clone().summed_whole();
    }
    let summary = format!("In every recurrent state, the long-run share of time within its class equals {formula}.");
    Chart::new(Axis::named("State", chain.labels.clone()), around("Share of time", &series), series, summary)
}
