use proptest::prelude::*;
use statrs::distribution::{Binomial, Discrete, Poisson};

use super::*;

struct Formulas<B, D>(B, D, Option<usize>);

impl<B: Fn(f64) -> f64, D: Fn(f64) -> f64> BirthDeathRates for Formulas<B, D> {
    fn birth(&self, n: usize) -> f64 {
        self.0(n as f64)
    }

    fn death(&self, n: usize) -> f64 {
        self.1(n as f64)
    }

    fn last(&self) -> Option<usize> {
        self.2
    }
}

fn run(process: &dyn BirthDeathRates, start: usize, times: &[f64]) -> Result<Vec<Pmf>> {
    let mut shots = Vec::new();
    let error = evolve(
        process,
        &Pmf::new(start, vec![1.0]),
        Observations::new(times, &Work::limited(1e9), &mut |shot| {
            assert!(shot.mass().iter().all(|mass| (0.0..=1.0).contains(mass)));
            assert!((shot.mass().iter().sum::<f64>() - 1.0).abs() < 1e-9);
            let whole = Snapshot::new(0, shot.first, shot.mass());
            assert!(
                (shot.mean - whole.mean).abs() <= 1e-9 * (1.0 + whole.mean),
                "{} against {}",
                shot.mean,
                whole.mean
            );
            assert!((0..shot.first + shot.mass().len() + 2).step_by(7).all(|n| shot.at(n) == whole.at(n)));
            let ((low, high), peak) = (shot.visible().unwrap(), shot.mass().iter().copied().fold(0.0, f64::max));
            let unseen = (shot.first..low).chain(high + 1..shot.first + shot.mass().len());
            assert!(unseen.map(|n| shot.at(n)).all(|chance| chance < 10.0 * VISIBLE * peak));
            shots.push(Pmf::new(shot.first, shot.mass().to_vec()));
        }),
    )?;
    assert!(error < 1e-9, "error estimate {error}");
    Ok(shots)
}

fn assert_follows(process: &dyn BirthDeathRates, start: usize, times: &[f64], exact: impl Fn(f64, usize) -> f64) {
    for (shot, &time) in run(process, start, times).unwrap().iter().zip(times) {
        for n in shot.first..shot.first + shot.mass.len() {
            let (got, want) = (shot.at(n), exact(time, n));
            assert!((got - want).abs() < 1e-10, "t = {time}, n = {n}: {got} against {want}");
        }
    }
}

#[test]
fn equal_steps_from_a_spread_start_are_as_accurate_and_cheaper() {
    // With endless servers a Poisson number stays Poisson. Equal steps give up on a far mean, or are not tried.
    for (lambda, most_work) in [(210.0, 0.6), (150.0, 0.8), (500.0, 2.0), (1500.0, 1.01)] {
        let (process, start) = (Formulas(|_| lambda, |n| n, None), crate::analysis::poisson(200.0, 1e-18));
        let [graded, equal] = [evolve, resume].map(|method| {
            let (work, times) = (Work::full(), [0.0, 3.0, 3.1]);
            let check = &mut |shot: Snapshot| {
                let exact = Poisson::new(lambda + (200.0 - lambda) * f64::exp(-times[shot.index])).unwrap();
                assert!((0..2000).all(|n| (shot.at(n) - exact.pmf(n as u64)).abs() < 1e-10), "{lambda}");
            };
            method(&process, &start, Observations::new(&times, &work, check)).unwrap();
            work.spent()
        });
        assert!(equal < most_work * graded, "{lambda}: {equal} against {graded}");
    }
}

#[test]
fn pure_birth_is_poisson() {
    let poisson = |t: f64, n| Poisson::new(2.0 * t).unwrap().pmf(n as u64);
    assert_follows(&Formulas(|_| 2.0, |_| 0.0, None), 0, &[1e-9, 0.3, 7.0, 7.0, 500.0, 2e4], poisson);
}

#[test]
fn closely_spaced_times_are_interpolated_as_accurately() {
    let times: Vec<f64> = (1..=700).map(|k| f64::from(k).powf(1.3) / 300.0).collect();
    let poisson = |t: f64, n| Poisson::new(-40.0 * (-t).exp_m1()).unwrap().pmf(n as u64);
    assert_follows(&Formulas(|_| 40.0, |n| n, None), 0, &times, poisson);
}

#[test]
fn pure_death_is_binomial() {
    let binomial = |t: f64, n| Binomial::new((-t).exp(), 3000).unwrap().pmf(n as u64);
    assert_follows(&Formulas(|_| 0.0, |n| n, None), 3000, &[0.01, 1.0, 8.0, 30.0, 1e300], binomial);
}

#[test]
fn the_yule_process_is_geometric() {
    let geometric = |t: f64, n: usize| if n == 0 { 0.0 } else { (-t).exp() * (-(-t).exp_m1()).powf(n as f64 - 1.0) };
    assert_follows(&Formulas(|n| n, |_| 0.0, None), 1, &[0.5, 2.0, 6.0], geometric);
}

#[test]
fn mass_crosses_a_deep_valley_in_the_end() {
    // Two wells mirror each other, so each ends with half; crossing takes some 10²⁰ units of time.
    let outward = |n: f64| if n < 20.0 { 0.1 } else { 1.0 };
    let wells = Formulas(outward, |n| outward(40.0 - n), Some(40));
    let shots = run(&wells, 0, &[1e6, 1e30, 1e300]).unwrap();
    assert!(shots[0].at(40) < 1e-12);
    assert!(shots[1..].iter().all(|shot| (shot.at(40) - 0.45).abs() < 1e-9 && (shot.at(0) - 0.45).abs() < 1e-9));
}

#[test]
fn an_explosion_is_refused_unless_a_last_state_catches_it() {
    let refusal = run(&Formulas(|n| n * n, |_| 0.0, None), 1, &[3.0]).unwrap_err();
    assert_eq!(refusal.field(), "times");
    let caught = run(&Formulas(|n| n * n, |_| 0.0, Some(2000)), 1, &[3.0]).unwrap();
    assert!((caught[0].at(1) - (-3f64).exp()).abs() < 1e-10 && caught[0].at(2000) > 0.89);
}

#[test]
fn a_faulty_rate_matters_only_where_mass_arrives() {
    assert!(run(&Formulas(|n| 5.0 - n, |n| n, None), 0, &[100.0]).is_ok());
    let faulty = Formulas(|n| 60.5 - n, |_| 0.0, None);
    assert!(run(&faulty, 0, &[1e-3]).is_ok());
    let refusal = run(&faulty, 0, &[100.0]).unwrap_err();
    assert!(refusal.field() == "birth" && refusal.message().contains("negative at n = 61"), "{refusal}");
    assert_eq!(run(&Formulas(|_| 1.0, |_| 1.0, Some(3)), 4, &[1.0]).unwrap_err().field(), "start");
}

#[test]
fn ten_times_the_states_take_about_ten_times_the_work() {
    let cost = |last: usize| {
        let (work, horizon) = (Work::full(), (last as f64).powi(2));
        let times: Vec<f64> = (0..=200).map(|k| horizon * f64::from(k) / 200.0).collect();
        evolve(
            &Formulas(|_| 1.0, |_| 1.0, Some(last)),
            &Pmf::new(0, vec![1.0]),
            Observations::new(&times, &work, &mut |_| {}),
        )
        .unwrap();
        work.spent()
    };
    let costs = [300, 3_000, 30_000].map(cost);
    assert!(costs[1] < 11.0 * costs[0] && costs[2] < 11.0 * costs[1], "{costs:?}");
}

#[test]
fn margins_beyond_the_last_state_do_not_count_against_the_widest_window() {
    let process = Formulas(|_| 1.0, |_| 1.0, Some(1000));
    assert_eq!(
        rates::RateCache::new(&process, 0..1).unwrap().cover(&(0..1), [0, 10 * rates::MAX_WIDTH]).unwrap(),
        0..1001
    );
}

#[test]
fn a_snapshot_knows_its_mean() {
    assert_eq!(Snapshot::new(0, 10, &[0.25, 0.25, 0.5]).mean, 11.25);
}

/// e^{Qt} by squaring a short step, with every row kept summing to 1.
fn dense_transition(rates: &[(f64, f64)], time: f64) -> nalgebra::DMatrix<f64> {
    let size = rates.len();
    let mut generator = nalgebra::DMatrix::zeros(size, size);
    for n in 1..size {
        (generator[(n - 1, n)], generator[(n, n - 1)]) = (rates[n - 1].0, rates[n].1);
        generator[(n - 1, n - 1)] -= rates[n - 1].0;
        generator[(n, n)] -= rates[n].1;
    }
    let squarings = (generator.amax() * time).log2().max(0.0) as i32 + 4;
    (0..squarings).fold((generator * (time * 0.5f64.powi(squarings))).exp(), |step, _| {
        let mut square = &step * &step;
        square.row_iter_mut().for_each(|mut row| row /= row.sum());
        square
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn stiff_processes_with_walls_match_the_dense_exponential(
        exponents in prop::collection::vec((-4.0..4.0f64, -4.0..4.0f64), 2..30),
        start in 0..30usize,
        gaps in prop::collection::vec(-5.0..6.0f64, 1..5),
    ) {
        let rate = |exponent: f64| if exponent < -3.7 { 0.0 } else { 10f64.powf(exponent) };
        let rates: Vec<_> = exponents.iter().map(|&(up, down)| (rate(up), rate(down))).collect();
        let times: Vec<f64> = gaps.iter().scan(0.0, |time, gap| { *time += 10f64.powf(*gap); Some(*time) }).collect();
        let last = times[times.len() - 1];
        let times: Vec<f64> = times.into_iter().chain((1..20).map(|k| last * (1.0 + f64::from(k) / 50.0))).collect();
        let process = Formulas(|n| rates[n as usize].0, |n| rates[n as usize].1, Some(rates.len() - 1));
        let start = start % rates.len();
        for (shot, &time) in run(&process, start, &times).unwrap().iter().zip(&times) {
            for (n, want) in dense_transition(&rates, time).row(start).iter().enumerate() {
                prop_assert!((shot.at(n) - want).abs() < 2e-10, "t = {time}, n = {n}: {} against {want}", shot.at(n));
            }
        }
    }
}
