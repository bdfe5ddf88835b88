use formats::scenario::link;
use formats::scenario::sheet::Sheet;
use numerics::error::Result;
use numerics::work::Work;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::lessons::*;
use crate::task::Task;

const SETUP: &str = "lambda=0.5&mu=1&view.plot=wait&pins.1.lambda=1&pins.1.mu=3";

fn with_text(text: &str) -> Made {
    let text = || text.to_owned();
    let choices = vec![text(), "no".into()];
    Made {
        title: text(),
        question: text(),
        choices,
        answer: Some(1),
        task: text(),
        explanation: text(),
        setup: SETUP.into(),
    }
}

fn opened(mut sheet: Sheet) -> Result<Made> {
    complete(&mut sheet);
    Made::read(&sheet.view.get("made").map(link::text_of).unwrap_or_default())
}

fn from_link(link: &str) -> Result<Made> {
    opened(Sheet::split(link::read(link)?)?)
}

fn link_of(made: &Made) -> String {
    link::write(&made.opening().unwrap()).unwrap()
}

fn assert_survives(text: &str) {
    let made = with_text(text);
    assert_eq!(from_link(&link_of(&made)).as_ref(), Ok(&made));
    // The address after the sliders have moved, and a file saved then.
    let mut sheet = Sheet::split(link::read(&link_of(&made)).unwrap()).unwrap();
    complete(&mut sheet);
    sheet.scenario.insert("lambda".into(), 0.9.into());
    assert_eq!(from_link(&link::write(&sheet.clone().joined()).unwrap()).as_ref(), Ok(&made));
    assert_eq!(opened(Sheet::from_file(sheet.into_file().into_bytes()).unwrap()), Ok(made));
}

fn explained(setup: &str, scenario: &str, text: &str) -> Explanation {
    let made = Made { setup: setup.into(), ..with_text(text) };
    Explain { lesson: Made::ID.into(), made: Some(made), scenario: scenario.into() }
        .run(&Work::full(), &|_| {})
        .unwrap()
}

#[test]
fn awkward_text_stays_as_typed() {
    let texts = [
        "0.50",
        "1e3",
        "5",
        "-0",
        "1.0",
        "007",
        "18446744073709551616",
        "null",
        "true",
        "[1, 2]",
        "{\"a\": 1}",
        "\"x\"",
        "<b>&amp;</b>",
        "a&b=c#d+e%20f, g",
        " two\nlines\n",
        "שלום 👩‍🏫",
        "\\",
        "ends.",
    ];
    texts.into_iter().for_each(assert_survives);
}

#[test]
fn a_link_that_is_cut_short_or_damaged_is_refused_by_name() {
    let link = link_of(&with_text("Why?"));
    assert!((link.find("view.lesson").unwrap()..link.len()).all(|end| from_link(&link[..end]).is_err()));
    let long = format!("question={}", "x".repeat(501));
    let damages = [
        ("answer=2", "answer=3", "answer"),
        ("answer=2", "answer=0", "answer"),
        ("choice2", "choice7", "choice7"),
        ("choice2", "choice3", "choice2"),
        ("question=Why?", long.as_str(), "question"),
        ("answer=2", "answer=2&view.made.setup=lambda=-1", "setup"),
    ];
    for (whole, damaged, key) in damages {
        assert_eq!(from_link(&link.replace(whole, damaged)).unwrap_err().field(), format!("view.made.{key}"));
    }
}

#[test]
fn formulas_are_worked_out_and_the_rest_is_left_as_typed() {
    let text = "{W} from {first_W}; {%ρ}, {{W}}, {Wx}, {2 +} and {";
    let Explanation { pieces, faults, .. } = explained(SETUP, "lambda=0.75&mu=1", text);
    assert_eq!(pieces, ["", "4", " from ", "2", "; ", "75%", ", {W}, {Wx}, {2 +} and {"]);
    assert!(faults[0].contains("“Wx”") && faults[1].starts_with("{2 +}") && faults[2].contains("{{"), "{faults:?}");
}

#[test]
fn every_name_on_offer_gives_the_value_shown() {
    let setups = [
        ("lambda=4&mu=1.5&s=3&K=4", "pi4"),
        ("lambda=2&mu=1", "W"),
        ("model=birth-death&birth=λ&death=n*mu&K=3&params.λ=2&params.mu=1", "lambda"),
        ("unit=h&model=ctmc&matrix=,a;2,&params.a=1/min", "embedded_pi1"),
        ("model=dtmc&matrix=1 0 0; 0.5 0 0.5; 0 0 1&view.start=1", "absorption_time"),
        ("model=renewal&lambda=2", "residual"),
        ("model=schedule&unit=h&period=1&lambda=[6,10,0]&mu=4&s=2&view.within=5 min", "worst_level"),
    ];
    for (setup, expected) in setups {
        let names = ListNames(setup.into()).run(&Work::full(), &|_| {}).unwrap();
        assert!(names.iter().any(|name| name.key == expected), "{setup}: {names:?}");
        for name in names {
            let text = name.formula(false) + &name.formula(true);
            let scenario = setup.split("&view").next().unwrap();
            assert_eq!(explained(setup, scenario, &text).pieces.concat(), name.value.repeat(2), "{setup}: {text}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_survives_a_link_and_a_file(text in r#"(?s).{0,20}[!-~].{0,20}|[-0-9.e]{1,6}"#) {
        assert_survives(&text);
    }

    #[test]
    fn any_explanation_is_shown_and_doubled_braces_are_plain(text in r"[{}%W1+( é]{0,16}") {
        prop_assert_eq!(explained(SETUP, "lambda=1&mu=2", &text).pieces.len() % 2, 1);
        let plain = explained(SETUP, "lambda=1&mu=2", &text.replace('{', "{{").replace('}', "}}"));
        prop_assert_eq!((plain.pieces, plain.faults.len()), (vec![text], 0));
    }
}
