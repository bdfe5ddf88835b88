use super::*;
use crate::scenario::link;

fn converted(fragment: &str, to: Option<Unit>) -> String {
    let mut sheet = Sheet::split(link::read(fragment).unwrap()).unwrap();
    convert(&mut sheet, to).unwrap();
    percent_encoding::percent_decode_str(&link::write(&sheet.joined()).unwrap()).decode_utf8_lossy().into_owned()
}

#[test]
fn a_queue_is_converted_with_its_view_and_its_pins() {
    let hours = "lambda=420&mu=4.5 min&s=32&theta=30&unit=h&discipline=rr&quantum=0.01&classes.1.share=1&classes.1.mu=12\
                 &view.within=20 s&view.horizon=2&view.server_cost=18&pins.1.lambda=120&pins.1.mu=180";
    let minutes = "lambda=7&mu=4.5 min&s=32&theta=0.5&unit=min&discipline=rr&quantum=0.6&classes.1.share=1\
                   &classes.1.mu=0.2&view.within=20 s&view.horizon=120&view.server_cost=0.3&pins.1.lambda=2&pins.1.mu=3\
                   &pins.1.unit=min";
    assert_eq!(converted(hours, Some(Unit::Minute)), minutes);
}

#[test]
fn changing_back_gives_the_numbers_that_were_typed() {
    for hours in ["lambda=400&mu=13.3&unit=h", "model=birth-death&birth=a/(n+1)&death=n(n+1)&params.a=7&unit=h"] {
        for unit in Unit::ALL {
            assert_eq!(converted(&converted(hours, Some(unit)), Some(Unit::Hour)), hours);
        }
    }
}

#[test]
fn to_or_from_no_unit_the_numbers_stay() {
    assert_eq!(converted("lambda=400&mu=500", Some(Unit::Hour)), "lambda=400&mu=500&unit=h");
    assert_eq!(converted("lambda=12/h&mu=1&unit=min&view.within=30 s", None), "lambda=0.2&mu=1&view.within=0.5");
    let chain = converted("model=ctmc&matrix=,a;2 min,&params.a=30/h&unit=min", None);
    assert_eq!(chain, "model=ctmc&matrix=[[null,\"a\"],[0.5,null]]&params.a=0.5");
}

#[test]
fn the_parameters_that_are_rates_are_found() {
    let queue = "model=birth-death&birth=p λ&death=min(n, s)/T&params.p=0.5&params.lambda=120&params.s=3&params.T=0.05";
    let minutes = converted(&format!("{queue}&unit=h"), Some(Unit::Minute));
    assert!(minutes.ends_with("params.p=0.5&params.lambda=2&params.s=3&params.T=3&unit=min"), "{minutes}");
}

#[test]
fn a_reward_is_the_same_for_the_same_interval() {
    let hours = "model=renewal&lambda=6&delay=0.5&reward=1&reward_per_time=120&reward_per_square=7200&unit=h";
    let minutes = "model=renewal&lambda=0.1&delay=30&reward=1&reward_per_time=2&reward_per_square=2&unit=min";
    assert_eq!(converted(hours, Some(Unit::Minute)), minutes);
}

#[test]
fn a_chain_earns_and_discounts_as_fast_in_any_unit() {
    let hours = "model=ctmc&matrix=,60;120,&reward=30, -£6/h&discount=6%&unit=h&view.power=2";
    let minutes = converted(hours, Some(Unit::Minute));
    assert!(minutes.ends_with(r#"reward=[0.5,"-£6/h"]&discount=0.001&unit=min&view.power=120"#), "{minutes}");
    assert!(converted(&minutes, None).contains("reward=[0.5,-0.1]&discount=0.001"));
}

#[test]
fn a_typed_unit_is_adopted_where_there_is_none() {
    for (fragment, unit) in [
        ("lambda=15 per hour&mu=20", Some(Unit::Hour)),
        ("lambda=1&mu=2&classes.1.mu=4 min", Some(Unit::Minute)),
        ("birth=2 h&params.h=1", None),
        ("lambda=15 per hour&unit=s", Some(Unit::Second)),
    ] {
        let mut scenario = link::read(fragment).unwrap();
        adopt_typed(&mut scenario);
        assert_eq!(unit::of(&scenario), unit, "{fragment}");
    }
}
