//! Ensembles, and runs that are watched.

use models::queue::Discipline;

use super::*;
use crate::simulator::{Ensemble, Live};

#[test]
fn an_ensemble_matches_the_infinite_server_formulas() {
    // M/D/∞: the starters leave at time 1, and the arrivals of the last unit of time are Poisson.
    let model = queue(r#""lambda": 3, "mu": 1, "s": "inf", "service": {"kind": "deterministic"}"#);
    let mut ensemble = Ensemble::new(&model, 4, &[0.0, 0.5, 1.0, 2.5], 1).unwrap();
    ensemble.advance(5000, &Work::full()).unwrap();
    assert_eq!(ensemble.probability(0, 4), Interval { mean: 1.0, half_width: 0.0 });
    for (index, mean) in [4.0, 5.5, 3.0, 3.0].into_iter().enumerate() {
        assert_agrees(ensemble.mean(index), mean, 0.02);
    }
    assert_agrees(ensemble.probability(1, 4), (-1.5f64).exp(), 0.1);
    assert_agrees(ensemble.probability(3, 2), 4.5 * (-3.0f64).exp(), 0.1);
    assert_eq!((ensemble.distribution(1).first, ensemble.distribution(3).at(2)), (4, ensemble.probability(3, 2).mean));
}

#[test]
fn an_ensemble_refuses_what_it_cannot_do() {
    let model = queue(r#""lambda": 3, "mu": 1, "K": 5"#);
    assert_eq!(Ensemble::new(&model, 6, &[1.0], 1).err().unwrap().field(), "start");
    let work = Work::full();
    assert!(Ensemble::new(&model, 0, &[1e300], 1).unwrap().advance(1, &work).unwrap_err().is_over_budget());
    assert_eq!(work.spent(), 0.0);
}

#[test]
fn a_watched_run_is_the_measured_run() {
    let keys = r#""lambda": 2.5, "mu": 1, "s": 2, "K": 8, "theta": 0.2, "discipline": "srpt""#;
    let mut live = Live::new(&queue(keys), 1).unwrap();
    while live.totals().arrived < 3000 {
        live.step(0.07).unwrap();
    }
    let (watched, measured) = (live.record().estimates(false).mean, run(keys, 3000).mean);
    assert!((watched.l / measured.l - 1.0).abs() < 1e-9 && watched.p_abandon == measured.p_abandon);
}

#[test]
fn retuning_keeps_every_customer_and_littles_law() {
    let extras = [
        r#""s": 3, "K": 12"#,
        r#""theta": 0.1"#,
        r#""s": 2, "N": 4"#,
        r#""N": 9, "arrival": {"kind": "erlang", "k": 3}"#,
    ];
    let classes = ["[]", r#"[{"share": 0.3, "mu": 2}, {"share": 0.7}]"#];
    let mut live = Live::new(&queue(r#""lambda": 3, "mu": 1"#), 1).unwrap();
    for round in 0..88 {
        let (extra, classes, discipline) = (extras[round % 4], classes[round / 3 % 2], Discipline::ALL[round % 11].1);
        let mu = 1 + round % 3;
        let keys = format!(r#""lambda": 3, "mu": {mu}, {extra}, "classes": {classes}, "discipline": "{discipline}""#);
        let present = live.present();
        live.retune(&queue(&keys)).unwrap();
        assert_eq!(live.present(), present);
        for _ in 0..60 {
            live.step(0.3).unwrap();
        }
        let (occupancy, totals) = (live.occupancy(1000), live.totals());
        assert_eq!(occupancy.serving.len() + occupancy.waiting.len(), live.present());
        let unfinished: f64 =
            occupancy.serving.iter().chain(&occupancy.waiting).map(|customer| customer.sojourn()).sum();
        assert!((totals.finished_stays + unfinished - totals.area).abs() < 1e-9 * totals.area, "{keys}");
        assert!((totals.unfinished_stays() - unfinished).abs() < 1e-9 * totals.area, "{keys}");
    }
}
