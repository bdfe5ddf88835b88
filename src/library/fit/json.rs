//! A fit as `window.sojourn.fit` gives it. A part that does not apply is left out, and an unknown number is `null`.

use formats::scenario::fields::Object;
use formats::scenario::fitted;
use serde_json::{Value, json};
use solvers::log::{Arrivals, ChainFit, Estimate, Move, Patience, Servers, Verdict};

use super::Fit;

/// More would take hundreds of megabytes to write out.
const MAX_TRANSITIONS: usize = 50_000;

pub(super) fn of(fit: &Fit) -> Value {
    let (found, seconds) = (&fit.found, fit.seconds());
    let mut observed = json!({"customers": found.count});
    let mut intervals = json!({});
    for (key, estimate) in fit.estimates() {
        observed[key] = json!(estimate.map(|[value, ..]| value));
        intervals[key] = json!(estimate.filter(|[_, low, _]| !low.is_nan()).map(|[_, low, high]| [low, high]));
    }
    let fits = found.service.iter().flat_map(|service| &service.fits);
    let shapes = fits.zip(fit.shapes()).map(|(one, (_, log_likelihood))| {
        json!({"shape": fitted::shape(&one.shape), "mean": one.mean / seconds, "log_likelihood": log_likelihood})
    });
    let replay = fit.replay.as_ref().map(|replay| json!({"Wq": fit.replay_wq(), "p_wait": replay.p_wait}));
    let parts = [
        ("kind", json!(found.kind)),
        ("unit", json!(fit.unit.map(|unit| unit.symbol()))),
        ("observed", observed),
        ("intervals", intervals),
        ("counts", json!(fit.counts)),
        ("shapes", shapes.collect()),
        ("replay", json!(replay)),
        ("arrivals", json!(found.arrivals.as_ref().map(arrivals))),
        ("servers", json!(found.servers.as_ref().map(servers))),
        ("patience", json!(found.patience.as_ref().map(|found| patience(found, seconds)))),
        ("check", json!(found.verdict.as_ref().map(|found| check(found, seconds)))),
        ("transitions", json!(found.chain.as_ref().map(|found| transitions(found, seconds)))),
        ("never_left", json!(found.chain.as_ref().map(|chain| &chain.never_left))),
        ("scenario", json!(fit.scenario.1)),
        ("day", json!(fit.day.as_ref().map(|day| &day.1))),
        ("continuous", json!(fit.continuous.as_ref().map(|chain| &chain.1))),
        ("notes", json!(found.notes)),
        ("warnings", json!(found.cautions)),
    ];
    parts
        .into_iter()
        .filter(|part| !part.1.is_null())
        .map(|(key, value)| (key.into(), value))
        .collect::<Object>()
        .into()
}

fn estimate(estimate: Estimate, factor: f64) -> Value {
    json!({"value": estimate.value * factor, "low": estimate.low * factor, "high": estimate.high * factor})
}

fn arrivals(arrivals: &Arrivals) -> Value {
    let Arrivals { poisson, rate_changes, days_differ, .. } = arrivals;
    json!({
        "pattern": poisson.pattern,
        "p_value": poisson.p_value,
        "scv": poisson.scv,
        "rate_changes": rate_changes,
        "days_differ": days_differ,
    })
}

fn servers(servers: &Servers) -> Value {
    json!({"likely": servers.likely, "most": servers.most, "changes": servers.changes})
}

fn patience(patience: &Patience, seconds: f64) -> Value {
    let (times, survival): (Vec<f64>, Vec<f64>) =
        patience.survival.iter().map(|(time, share)| (time / seconds, share.value)).unzip();
    json!({"times": times, "survival": survival})
}

fn check(verdict: &Verdict, seconds: f64) -> Value {
    let simulated = verdict.expected_wait.map(|wait| estimate(wait, 1.0 / seconds));
    json!({"fits": verdict.fits, "reasons": verdict.reasons, "simulated_Wq": simulated})
}

fn transitions(chain: &ChainFit, seconds: f64) -> Value {
    let one = |&Move { from, to, count, probability, rate }: &Move| {
        let rate = rate.map(|rate| estimate(rate, seconds));
        json!({"from": from, "to": to, "count": count, "probability": estimate(probability, 1.0), "rate": rate})
    };
    (chain.moves.len() <= MAX_TRANSITIONS).then(|| chain.moves.iter().map(one).collect::<Value>()).into()
}
