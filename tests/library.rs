//! The typed route to a model gives what the JSON route gives, and the released items keep their shapes.

use sojourn::{Ask, Chain, Discipline, Distribution, Error, Queue, Report, Scenario, solve};

fn read(json: &str) -> Scenario {
    Scenario::from_json(json).unwrap()
}

#[test]
fn a_built_queue_is_the_one_that_json_gives() -> Result<(), Error> {
    let plain = || Queue::new(4.0, 1.5);
    let pairs = [
        (plain()?.servers(3)?.capacity(10)?, r#""s": 3, "K": 10"#),
        (plain()?.infinite_servers()?.population(7)?, r#""s": "inf", "N": 7"#),
        (
            plain()?.abandonment(0.5)?.arrivals(Distribution::erlang(3)?),
            r#""theta": 0.5, "arrival": {"kind": "erlang", "k": 3}"#,
        ),
        (plain()?.service(Distribution::gamma(2.0)?), r#""service": {"kind": "gamma", "scv": 2}"#),
        (plain()?.service(Distribution::lognormal(2.0)?), r#""service": {"kind": "lognormal", "scv": 2}"#),
        (plain()?.service(Distribution::empirical(&[1.0, 2.0, 6.0])?), r#""service": {"values": [1, 2, 6]}"#),
    ];
    let disciplines = [
        (Discipline::Fcfs, "fcfs"),
        (Discipline::Lcfs, "lcfs"),
        (Discipline::LcfsPreemptive, "lcfs-pr"),
        (Discipline::Siro, "siro"),
        (Discipline::ProcessorSharing, "ps"),
        (Discipline::Sjf, "sjf"),
        (Discipline::Srpt, "srpt"),
    ];
    for (built, keys) in pairs {
        for (discipline, key) in disciplines {
            let json = format!(r#"{{"lambda": 4, "mu": 1.5, "discipline": "{key}", {keys}}}"#);
            assert_eq!(Some(built.clone().discipline(discipline)), read(&json).queue(), "{json}");
        }
    }
    Ok(())
}

#[test]
fn a_read_queue_shows_its_rates_in_its_own_unit() {
    let scenario = read(r#"{"lambda": "30/h", "mu": "4 min", "s": 4, "K": 9, "unit": "min"}"#);
    let queue = scenario.queue().unwrap();
    assert_eq!([queue.arrival_rate(), queue.service_rate(), queue.load()], [0.5, 0.25, 0.5]);
    assert_eq!((queue.server_count(), queue.most_present(), queue.is_stable()), (Some(4), Some(9), true));
    assert_eq!(Some(queue.measures().unwrap()), solve(&scenario, &Ask::new()).unwrap().measures);
    assert_eq!(scenario.chain(), None);
}

#[test]
fn a_built_chain_and_a_built_ask_are_those_that_json_gives() -> Result<(), Error> {
    let built = Chain::continuous(&[vec![-2.0, 2.0], vec![3.0, -3.0]])?;
    assert_eq!(Scenario::from(built.clone()), read(r#"{"model": "ctmc", "matrix": [[0, 2], [3, 0]]}"#));
    let earning = read(r#"{"model": "ctmc", "matrix": [[0, 2], [3, 0]], "reward": "4 -1", "discount": "50%"}"#);
    assert_eq!(Scenario::from(built.discount(0.5)?.reward([4.0, -1.0])?), earning);
    assert_eq!(Ask::from_json(r#"{"avoid": "idle"}"#)?.avoid(1)?, Ask::from_json(r#"{"avoid": 1}"#)?);
    let ask = Ask::new().states([1, 0])?.times([0.5])?.start(1)?.target(0)?;
    let ask = ask.waits([1.0])?.quantiles([0.9])?.within(2.0)?.simulate(1000, 7)?;
    let json = r#"{"states": [1, 0], "times": [0.5], "start": 1, "target": 0, "waits": [1], "quantiles": [0.9],
                   "within": 2, "simulate": {"customers": 1000, "seed": 7}}"#;
    assert_eq!(ask, Ask::from_json(json)?);
    assert_eq!(Ask::from_json(r#"{"start": "idle"}"#)?.start(1)?, Ask::new().start(1)?);
    Ok(())
}

#[test]
fn each_step_refuses_a_bad_value_by_its_key() {
    let queue = || Queue::new(1.0, 2.0).unwrap();
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0] {
        let refusals = [
            (Queue::new(bad, 1.0).err(), "lambda"),
            (Queue::new(1.0, bad).err(), "mu"),
            (queue().abandonment(bad).err(), "theta"),
            (Distribution::gamma(bad).err(), "distribution"),
            (Distribution::empirical(&[1.0, bad]).err(), "distribution"),
            (Chain::discrete(&[[0.5, bad], [0.5, 0.5]]).err(), "matrix"),
            (Chain::continuous(&[[0.0, bad], [0.5, 0.0]]).err(), "matrix"),
            (Chain::discrete(&[[1.0]]).and_then(|chain| chain.reward([bad * 1e31])).err(), "reward"),
            (Chain::discrete(&[[1.0]]).and_then(|chain| chain.discount(bad)).err(), "discount"),
            (Ask::new().times([bad]).err(), "times"),
            (Ask::new().waits([bad]).err(), "waits"),
            (Ask::new().quantiles([bad]).err(), "quantiles"),
            (Ask::new().within(bad).err(), "within"),
        ];
        for (error, key) in refusals {
            assert_eq!(error.as_ref().map(Error::field), Some(key), "{bad}");
        }
    }
    let refusals = [
        (queue().servers(0).err(), "s"),
        (queue().servers(usize::MAX).err(), "s"),
        (queue().capacity(2).and_then(|queue| queue.servers(3)).err(), "K"),
        (queue().capacity(2).and_then(Queue::infinite_servers).err(), "K"),
        (queue().population(0).err(), "N"),
        (Distribution::erlang(0).err(), "distribution"),
        (Distribution::empirical(&[]).err(), "distribution"),
        (Chain::discrete(&[[0.5, 0.5]]).err(), "matrix"),
        (Chain::discrete(&[[0.0; 0]; 0]).err(), "matrix"),
        (Chain::discrete(&[[1.0]]).and_then(|chain| chain.reward(std::iter::repeat(1.0))).err(), "reward"),
        (Ask::new().states(0..).err(), "states"),
        (Ask::new().simulate(0, 1).err(), "simulate"),
    ];
    for (error, key) in refusals {
        assert_eq!(error.as_ref().map(Error::field), Some(key));
    }
}

#[test]
fn the_released_items_keep_their_signatures_and_traits() {
    fn is_plain<T: Clone + std::fmt::Debug + PartialEq + Send + Sync>() {}
    fn is_data<T: Clone + std::fmt::Debug + PartialEq + Send + Sync + serde::Serialize>() {}
    is_plain::<(Scenario, Ask)>();
    is_data::<(
        Error,
        Report,
        sojourn::Class,
        sojourn::Interval,
        sojourn::Measures,
        sojourn::Method,
        sojourn::Simulation,
    )>();
    let solve: fn(&Scenario, &Ask) -> Result<Report, Error> = solve;
    assert_eq!(solve(&read(r#"{"lambda": 1, "mu": 2}"#), &Ask::default()).unwrap().stable, Some(true));
}
