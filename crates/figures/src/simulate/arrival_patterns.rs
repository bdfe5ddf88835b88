//! Compares the customers who were sent by hand with regular and with Poisson arrivals at the same rate.

use models::Model;
use models::ask::Ask;
use models::distribution::Shape;
use models::queue::Queue;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::{Interval, Method};
use solvers::simulator::by_hand::{poisson_wait, replay};

use super::by_hand::{SEED, Sent, load, pace};
use super::with_interval;
use crate::task::Task;
use crate::{Cell, Table, evenly, format};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ComparePatterns {
    /// With its rates per second.
    pub station: Queue,
    pub sent: Sent,
}

/// The waits are means in seconds, over as many customers as were sent, from an empty queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patterns {
    pub load: f64,
    pub wait: f64,
    pub regular: f64,
    pub poisson: Interval,
    pub sentence: String,
    pub table: Table,
}

impl Task for ComparePatterns {
    type Output = Patterns;

    fn run(&self, work: &Work, _: &dyn Fn(Patterns)) -> Result<Patterns> {
        let (station, count, span) = (&self.station, self.sent.count(), self.sent.span());
        let rate = self.sent.rate().ok_or_else(|| Error::new("sent", "Send in two or more to compare their waits."))?;
        let own = replay(station, &self.sent.0, SEED, work)?;
        let regular = replay(station, &evenly(0.0, span, count), SEED, work)?.mean_wait;
        let poisson = poisson_wait(station, count, span, SEED, work)?;

        let long_run = |arrival| -> Result<(f64, Method)> {
            let model = Model::Queue(Queue { lambda: rate, arrival, ..station.clone() });
            let report = solvers::solve(&model, &Ask::default(), work)?;
            Ok((report.measures.map_or(f64::NAN, |measures| measures.wq), report.method.unwrap_or_default()))
        };
        let (even, random) = (long_run(Shape::Deterministic)?, long_run(Shape::exponential())?);
        let brief = |wait| Cell::Text(format::brief(wait));
        let rows = vec![
            Table::row("Yours", [brief(own.mean_wait), Cell::Blank]),
            Table::row("Regular", [brief(regular), brief(even.0)]),
            Table::row("Poisson", [Cell::Text(with_interval(poisson)), brief(random.0)]),
            Table::row("Method", [Cell::Method(Method::Simulated), Cell::Method(even.1.max(random.1))]),
        ];
        let headings = vec!["Arrivals".into(), format!("First {count}"), "Long run".into()];
        let table = Table { current: Some(0), ..Table::new("Mean wait in seconds, at your rate", headings, rows) };

        let load = load(station, rate);
        let mut sentence = format!("In this run they came at {}, and ", pace(station, rate));
        sentence += &match own.mean_wait {
            0.0 => "nobody waited.".to_owned(),
            wait => format!("waited {} s on average.", format::brief(wait)),
        };
        if own.lost > 0 {
            sentence += &format!(" {} of the {count} went unserved.", own.lost);
        }
        if load > 1.0 {
            sentence += " At that pace even regular arrivals queue, so send them more slowly.";
        }
        Ok(Patterns { load, wait: own.mean_wait, regular, poisson, sentence, table })
    }
}

#[cfg(test)]
mod tests {
    use formats::scenario::link;

    use super::*;
    use crate::simulate::{HandRun, Motion, Playback, Scene};

    fn station(link: &str) -> Queue {
        HandRun::station(&link::read(link).unwrap()).unwrap()
    }

    fn wait(run: &mut HandRun, mut seconds: f64) {
        while let Some(taken) = run.step(seconds.min(0.016), Motion::Glide(1.0)).filter(|_| seconds > 1e-9) {
            seconds -= taken;
        }
    }

    #[test]
    fn a_run_by_hand_is_kept_in_its_text_and_compared_at_its_own_rate() {
        let station = station("unit=min&lambda=5&mu=60&service=deterministic");
        let mut run = HandRun::new(&station, Sent::default(), 3);
        wait(&mut run, 5.0);
        assert_eq!(run.clock(), 0.0);
        for pause in [0.245, 3.745, 0.5, 9.0] {
            run.send();
            wait(&mut run, pause);
        }
        assert_eq!(run.sent().text(), "0,0.25,4");
        assert_eq!(run.status(), "3 of 3 sent: 0.5 a second, a load of 50%");
        assert!(run.ending().is_some() && !run.can_send());

        let sent = Sent::read(&run.sent().text(), 3);
        assert_eq!(HandRun::new(&station, sent.clone(), 3).count(), 3);
        let patterns = ComparePatterns { station, sent }.run(&Work::full(), &|_| {}).unwrap();
        assert_eq!((patterns.load, patterns.wait, patterns.regular), (0.5, 0.25, 0.0));
        // Pollaczek–Khinchine for M/D/1: ρ/2(1 − ρ).
        assert_eq!(patterns.table.rows[2][2].text(), "0.5");
    }

    #[test]
    fn damaged_times_end_where_they_stop_making_sense() {
        let cases =
            [("", ""), ("5,6", ""), ("0,1,1,2", "0,1"), ("0,NaN,3", "0"), ("0,1e300", "0"), ("0,1,2,3,4", "0,1,2,3")];
        for (text, kept) in cases {
            assert_eq!(Sent::read(text, 4).text(), kept);
        }
    }

    #[test]
    fn any_station_takes_the_same_arrivals() {
        let links = [
            "mu=1e30",
            "mu=1e-30",
            "mu=1&s=inf",
            "mu=1&s=10000000",
            "mu=1&K=1",
            "mu=1&N=2",
            "mu=0.2&theta=3",
            "mu=1&discipline=ps",
            "mu=1&discipline=rr&quantum=0.001",
            "mu=1&service=pareto&service.shape=1.1",
        ];
        let sent = Sent::with_gaps(&[0.3, 2.0], 8);
        let mut run = HandRun::new(&station("lambda=1&mu=1"), sent.clone(), 8);
        for link in links {
            let station = station(&format!("lambda=1&{link}"));
            run.retune(&station);
            run.animate(0.0, Motion::Jump);
            assert_eq!(run.count(), 8, "{link}");
            assert!(!run.picture().is_empty() && !run.chart().is_empty(), "{link}");
            match (ComparePatterns { station, sent: sent.clone() }).run(&Work::limited(5e7), &|_| {}) {
                Ok(patterns) => assert!(patterns.wait >= 0.0 && patterns.poisson.mean >= 0.0, "{link}"),
                Err(error) => assert!(error.is_over_budget(), "{link}: {error}"),
            }
        }
    }
}
