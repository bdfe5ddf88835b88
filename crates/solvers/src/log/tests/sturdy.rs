use models::log::{Count, Counts};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::log::{Choices, Days, count_by_period, replay, served};

fn time() -> impl Strategy<Value = f64> {
    prop_oneof![3 => (0..5u8).prop_map(f64::from), 6 => 0.0..1e3, 2 => (-12..14).prop_map(|power| 10f64.powi(power)), 1 => Just(86_400.0)]
}

fn rows() -> impl Strategy<Value = Rows> {
    (prop::collection::vec((time(), time(), time(), 0..8u8), 1..60), 0..12u8, time()).prop_map(|(rows, kind, scale)| {
        let (mut now, period) = (0.0, scale.max(1e-3));
        let unless = |hidden: bool, time: f64| if hidden { f64::NAN } else { time };
        let mut after = |gap: f64| (now += gap, now).1;
        let customer = |&(gap, wait, service, fate): &(f64, f64, f64, u8)| {
            let outcome = [Outcome::GaveUp, Outcome::TurnedAway].get(fate as usize).copied().unwrap_or(Outcome::Served);
            let (arrival, service) = (after(gap.min(scale)), unless(fate < 3 || kind == 2, service));
            Customer {
                arrival: unless(kind == 3, arrival),
                wait: unless(kind == 4 || fate == 7, wait),
                service,
                outcome,
            }
        };
        let count = |(at, row): (usize, &(f64, f64, f64, u8))| Count {
            start: (3 * at + usize::from(row.3 % 3)) as f64 * period,
            arrivals: row.0,
            mean_service: unless(row.3 == 0, row.1),
            staff: unless(row.3 == 1, row.2.round()),
        };
        match kind {
            0 => Rows::Durations(rows.iter().map(|row| row.0).collect()),
            1 | 5 => Rows::Counts(Counts { period, rows: rows.iter().enumerate().map(count).collect() }),
            _ => Rows::Log(rows.iter().map(customer).collect()),
        }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_rows_give_sound_findings_or_a_refusal(rows in rows(), clock in 0..3usize, period in prop::option::of(time()), day in 0..40usize) {
        let data = Data { rows, clock: [Clock::Unitless, Clock::Elapsed, DATED][clock] };
        let settings = Settings { period, days: if day < 7 { Days::Only(day) } else { Days::All } };
        _ = count_by_period(&data, period.unwrap_or(1.0), Days::All);
        let Ok(fit) = fit(&data, &settings, &Work::full()) else { return Ok(()) };
        _ = replay(&served(&data, &settings), 2, &fit, &Work::full());
        let is_sound = |estimate: &Estimate| estimate.value.is_finite() && !(estimate.low > estimate.value || estimate.high < estimate.value || estimate.low < 0.0);
        if let Some(arrivals) = &fit.arrivals {
            prop_assert!(is_sound(&arrivals.rate) && arrivals.profile.rates.iter().all(is_sound), "{arrivals:?}");
            prop_assert!((1..=2016).contains(&arrivals.profile.rates.len()));
            prop_assert!(fit.day(&Choices::default()).unwrap().demand() > 0.0, "{arrivals:?}");
        }
        if let Some(service) = &fit.service {
            prop_assert!(is_sound(&service.mean) && service.density.iter().all(|height| height.is_finite()));
            let mut curves = service.fits.iter().flat_map(|fit| fit.quantiles.iter().chain(&fit.density));
            prop_assert!(curves.all(|value| value.is_finite()) && service.fits.iter().all(|fit| is_sound(&fit.scv)));
        }
        if let Some(patience) = &fit.patience {
            prop_assert!(is_sound(&patience.mean) && patience.survival.iter().all(|step| is_sound(&step.1)));
        }
        if let Some(servers) = &fit.servers {
            prop_assert!(servers.likely >= 1 && servers.course.iter().all(|step| step.1 <= step.2 * 1.001), "{servers:?}");
        }
    }
}
