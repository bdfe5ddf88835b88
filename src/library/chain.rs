//! A Markov chain, built from its matrix.

use formats::input::matrix::{
    WrittenMatrix, {self},
};
use formats::scenario::chain;
use formats::scenario::fields::Fields;
use models::chain::{Clock, Rewards};
use models::limits::MAX_STATES;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde_json::Value;

use super::{Ask, number, numbers, object};
use crate::Report;

/// A valid Markov chain on finitely many states, numbered from 0.
///
/// ```
/// use sojourn::{Ask, Chain};
///
/// let weather = Chain::discrete(&[[0.9, 0.1], [0.5, 0.5]])?;
/// let report = weather.solve(&Ask::new().start(0)?.target(1)?)?;
/// assert!((report.pi.unwrap()[0] - 5.0 / 6.0).abs() < 1e-12);
/// assert!((report.passage_time.unwrap() - 10.0).abs() < 1e-12);
/// # Ok::<(), sojourn::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Chain(pub(super) models::chain::Chain);

impl Chain {
    /// From the rows of a transition matrix P, each of which adds up to 1.
    pub fn discrete(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        Self::new(rows, Clock::Discrete)
    }

    /// From the rows of a generator Q. Its diagonal may be left at zero.
    pub fn continuous(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        Self::new(rows, Clock::Continuous)
    }

    /// What each state earns per unit of time, or per step with step 0 included. The report then has `reward_rate`
    /// and `total_reward`.
    ///
    /// ```
    /// use sojourn::{Ask, Chain};
    ///
    /// // A machine earns 10 a step until it fails, which it does one step in five.
    /// let machine = Chain::discrete(&[[0.8, 0.2], [0.0, 1.0]])?.reward([10.0, 0.0])?;
    /// assert!((machine.solve(&Ask::new())?.total_reward.unwrap() - 50.0).abs() < 1e-12);
    /// assert!((machine.discount(0.2)?.solve(&Ask::new())?.total_reward.unwrap() - 30.0).abs() < 1e-12);
    /// # Ok::<(), sojourn::Error>(())
    /// ```
    pub fn reward(mut self, per_state: impl IntoIterator<Item = f64>) -> Result<Self> {
        let list = numbers(per_state.into_iter().take(MAX_STATES + 1));
        self.0.rewards.per_state = self.read_rewards("reward", list)?.per_state;
        Ok(self)
    }

    /// The r by which `total_reward` discounts: a factor of e^{−rt}, or of 1/(1 + r) a step.
    pub fn discount(mut self, rate: f64) -> Result<Self> {
        self.0.rewards.discount = self.read_rewards("discount", number(rate))?.discount;
        Ok(self)
    }

    /// The number of states.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    /// The name of each state: its number, unless the chain was read with labels.
    pub fn labels(&self) -> &[String] {
        &self.0.labels
    }

    /// Solves the chain and answers the questions in `ask`.
    pub fn solve(&self, ask: &Ask) -> Result<Report> {
        solvers::chain::answer(&self.0, &ask.0, &Work::full())
    }

    fn read_rewards(&self, key: &str, value: Value) -> Result<Rewards> {
        chain::rewards::read(&Fields::new(&object(key, value), None), self.size())
    }

    fn new(rows: &[impl AsRef<[f64]>], clock: Clock) -> Result<Self> {
        let lengths: Vec<usize> = rows.iter().map(|row| row.as_ref().len()).collect();
        matrix::check_square(&lengths).map_err(|why| Error::new("matrix", why))?;
        let mut table = WrittenMatrix::with_size(rows.len());
        for &cell in rows.iter().flat_map(AsRef::as_ref) {
            // To the reader, NaN would be a blank cell for it to fill.
            if !cell.is_finite() {
                return Err(Error::new("matrix", format!("{}: Give a finite number.", table.place())));
            }
            table.values.push(cell);
        }
        chain::read(&Fields::new(&object("matrix", "".into()), None), clock, Some(table)).map(Self)
    }
}
