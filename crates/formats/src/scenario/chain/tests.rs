use serde_json::json;

use super::*;
use crate::scenario::Scenario;

pub fn chain(scenario: &Value) -> Result<Chain> {
    Ok(Scenario::from_json(&scenario.to_string())?.model.chain().unwrap().clone())
}

fn typed(clock: Clock, text: &str) -> Result<Chain> {
    chain(&json!({"model": clock.key(), "matrix": text}))
}

#[test]
fn the_diagonal_fills_itself() {
    assert_eq!(typed(Clock::Discrete, "[,1/4;1,]").unwrap().rates.cells(), [0.75, 0.25, 1.0, 0.0]);
    for text in ["[,2;3,]", "[0 2;3 0]", "[-2 2;3 -3]"] {
        assert_eq!(typed(Clock::Continuous, text).unwrap().rates.cells(), [0.0, 2.0, 3.0, 0.0]);
    }
}

#[test]
fn rounding_is_forgiven_and_a_slip_is_not() {
    let with_first_row = |row| typed(Clock::Discrete, &format!("{row}\n0 1 0\n0 0 1"));
    for row in ["0.33 0.33 0.33", "0.333 0.333 0.333", "0.1667 0.1667 0.6667"] {
        let chain = with_first_row(row).unwrap();
        assert!((chain.rates.row_sums()[0] - 1.0).abs() < 1e-15 && chain.notes.len() == 1, "{row}");
    }
    for row in ["0.3 0.3 0.3", "0.5 0.49 0", "0.2 0.3 0.49", "0.3333 0.3333 0.3324"] {
        assert!(with_first_row(row).unwrap_err().message().starts_with("Row 1 (state 0) adds up to 0.9"), "{row}");
    }
    assert!(typed(Clock::Continuous, "-123.457 123.4 0.0567\n1 -1 0\n1 0 -1").is_ok());
    assert!(typed(Clock::Continuous, "-100 50 49\n1 -1 0\n1 0 -1").is_err());
}

#[test]
fn only_cures_that_fit_and_work_are_offered() {
    use Cure::*;
    let cases = [
        (Clock::Discrete, "0.9 0.5\n0.1 0.5", vec![Transpose]),
        (Clock::Discrete, "-1 1\n2 -2", vec![SwitchClock]),
        (Clock::Discrete, "90 10\n0 0", vec![Percentages]),
        (Clock::Continuous, "33.3 66.7\n20 80", vec![Percentages]),
        (Clock::Discrete, "12 3\n4 9", vec![Counts]),
        (Clock::Continuous, "12 3\n4 9", vec![Counts]),
        (Clock::Discrete, "0.9 0.2\n0.5 0.5", vec![]),
        (Clock::Discrete, "0 0.9 0\n0.5 0 0.5\n0 1 0", vec![]),
        (Clock::Discrete, "0.5 0.49\n0.3 0.7", vec![Normalise]),
        (Clock::Discrete, "0.85 0.1\n0.2 0.7", vec![Normalise]),
        (Clock::Continuous, "0.9 0.2\n0.5 0.5", vec![]),
        (Clock::Continuous, "-1 2\n3 -3", vec![RefillDiagonal]),
        (Clock::Continuous, "0.9 0.1\n0.5 0.5", vec![SwitchClock]),
        (Clock::Continuous, "1 -1\n1 -1", vec![]),
    ];
    for (clock, text, cures) in cases {
        assert_eq!(Cure::all_for(&matrix::read(text, Context::default()).unwrap(), clock), cures, "{text}");
    }
    assert!(typed(Clock::Discrete, "0.9 0.5\n0.1 0.5").unwrap_err().message().contains("transpose"));
}

#[test]
fn entries_may_use_parameters_and_units() {
    let matrix = json!([[null, "2λ"], ["30/h", "-30/h"]]);
    let mut scenario = json!({"model": "ctmc", "unit": "min", "matrix": matrix, "params": {"lambda": "1,5"}});
    assert_eq!(chain(&scenario).unwrap().rates.cells(), [0.0, 3.0, 0.5, 0.0]);
    scenario["params"] = json!({});
    assert!(chain(&scenario).unwrap_err().message().starts_with("Row 1, column 2: “lambda” has no value"));
}

#[test]
fn c_or_a_hash_is_the_rest_of_its_row() {
    let forms =
        ["C 0.25\n0.5 C", "# 0.25\n0.5 #", "0.75,#\n#,0.5", "# 0.25; # 0.5", "[#, 0.25; 0.5, #]", "[# 1/4; C 1/2]"];
    for text in forms {
        assert_eq!(typed(Clock::Discrete, text).expect(text).rates.cells(), [0.75, 0.25, 0.5, 0.5], "{text}");
    }
    assert_eq!(typed(Clock::Continuous, "-3 C\n2 C").unwrap().rates.cells(), [0.0, 3.0, 2.0, 0.0]);
    assert!(typed(Clock::Discrete, "C C\n0 1").unwrap_err().message().contains("two cells"));
    assert!(typed(Clock::Continuous, "[,C;1,]").unwrap_err().message().contains("another name"));
    let named = chain(&json!({"model": "ctmc", "matrix": ",C;1,", "params": {"C": 7}}));
    assert_eq!(named.unwrap().rates.cells(), [0.0, 7.0, 1.0, 0.0]);
}

#[test]
fn a_rest_stays_live_through_the_grid() {
    let mut object = json!({"model": "dtmc", "matrix": "p,C,0\n0,1,0\n0,0,1"}).as_object().unwrap().clone();
    draft::validate(&mut object, None).unwrap();
    let mut draft = draft::Draft::of(&object).unwrap();
    draft.set_cell(0, 2, "0.125");
    draft.write(&mut object);
    params::set(&mut object, "p", json!(0.5));
    assert_eq!(draft::validate(&mut object, None).unwrap().rates.row(0), [0.5, 0.375, 0.125]);
    assert_eq!(object["params"], json!({"p": 0.5}));
}

#[test]
fn arcs_are_read_by_their_clock_and_their_units() {
    let in_hours = |text| chain(&json!({"model": "ctmc", "unit": "h", "matrix": text})).unwrap();
    let forms = [
        "up down 48/day\ndown up 4 h",
        "up -> down every 30 min\ndown -> up 6 per day",
        "from,to,rate (per day)\nup,down,48\ndown,up,6",
        "from,to,mean time (min)\nup,down,30\ndown,up,240",
        "-,2/h\n4:00:00,-",
        "2 3\n0 1 2\n1 0 0.25\n1 1 1",
    ];
    for text in forms {
        assert_eq!(in_hours(text).rates.cells(), [0.0, 2.0, 0.25, 0.0], "{text}");
    }
    assert!(typed(Clock::Continuous, "-,3/year\n1,-").unwrap_err().message().contains("Choose a time unit"));
    for text in ["2 3\n0 0 0.5\n0 1 0.5\n1 0 1", "from,to,probability\na,b,1\nb,a,1"] {
        assert!(typed(Clock::Continuous, text).unwrap_err().message().contains("switch to probabilities"), "{text}");
    }
    assert!(typed(Clock::Discrete, "2 2\n0 1 0.5\n1 0 0.2").is_err());
    assert!(typed(Clock::Discrete, "from,a,b\nc,0.4,0.5\na,0.5,0.5").is_err());
}

fn pasted(clock: Clock, text: &str) -> (paste::Paste, std::result::Result<Chain, draft::Fault>, fields::Object) {
    let mut object = json!({"model": clock.key(), "matrix": text}).as_object().unwrap().clone();
    let paste = paste::interpret(&mut object).unwrap_or_else(|why| panic!("{text}\n{why}"));
    (paste, draft::validate(&mut object, None), object)
}

#[test]
fn a_paste_is_understood_under_either_clock() {
    let (rates, probabilities) = ([0.0, 2.0, 3.0, 0.0], [0.75, 0.25, 0.5, 0.5]);
    let cases = [
        ("0.75 0.25\n0.5 0.5", "are probabilities", probabilities, false),
        ("75% 25%\n50% 50%", "are percentages", probabilities, false),
        ("75 25\n50 50", "are percentages", probabilities, true),
        ("30 10\n7 7", "are counts", probabilities, true),
        ("from,to,n\na,a,3\na,b,1\nb,a,2\nb,b,2", "are counts", probabilities, true),
        ("C 0.25\n0.5 C", "are probabilities", probabilities, true),
        ("1-p p\n0.5 0.5", "are probabilities", probabilities, true),
        ("0 1\n1 0", "are probabilities", [0.0, 1.0, 1.0, 0.0], true),
        ("-2 2\n3 -3", "are rates", rates, false),
        ("-2a 2a\n3 -3", "are rates", rates, true),
        ("-,2/h\n20 min,-", "are rates", rates, true),
        ("a -> b 2\nb -> a 3", "are rates", rates, true),
    ];
    for (clock, (text, words, cells, needs_review)) in
        [Clock::Continuous, Clock::Discrete].into_iter().flat_map(|clock| cases.map(|case| (clock, case)))
    {
        let (paste, chain, _) = pasted(clock, text);
        assert!(paste.summary.contains(words), "{text}\n{paste:?}");
        assert_eq!(chain.expect(text).rates.cells(), cells, "{text}");
        assert!(paste.needs_review == needs_review || text == "0 1\n1 0", "{text}\n{paste:?}");
    }
}

#[test]
fn a_paste_shows_what_it_guessed() {
    let (paste, chain, object) =
        pasted(Clock::Continuous, "Loans\nfrom,Poor,Good,Lost\nGood,drop,0.75,0\nPoor,0.7,0.2,0.1");
    assert_eq!(paste.summary, "3 states. The entries are probabilities in discrete time.");
    assert_eq!(paste.cells, [["0.75", "drop", "0"], ["0.2", "0.7", "0.1"], ["0", "0", "1"]]);
    assert_eq!((paste.labels.join(" ").as_str(), &paste.new_params[..]), ("Good Poor Lost", &["drop".to_owned()][..]));
    for words in ["order differs", "absorbing", "“Loans”", "switches to discrete"] {
        assert!(paste.notes.concat().contains(words), "{paste:?}");
    }
    assert!(chain.unwrap().notes.concat().contains("absorbing") && object["model"] == "dtmc");
}

#[test]
fn a_slip_in_a_paste_is_shown_and_not_scaled_away() {
    let slips = [
        ("0.9 0.2\n0.5 0.5", vec![]),
        ("0.9 0.5\n0.1 0.5", vec![Cure::Transpose]),
        ("90 50\n10 50", vec![Cure::Transpose]),
        ("90.5 19.5\n50 50", vec![]),
        ("90 20\n50 50", vec![Cure::Counts]),
        ("-1 2\n3 -3", vec![Cure::RefillDiagonal]),
    ];
    for (text, cures) in slips {
        for clock in [Clock::Continuous, Clock::Discrete] {
            let (paste, chain, _) = pasted(clock, text);
            assert_eq!((paste.needs_review, chain.expect_err(text).cures), (true, cures.clone()), "{text}");
        }
    }
}

#[test]
fn labels_must_match_the_states() {
    let labelled = |labels| chain(&json!({"model": "dtmc", "matrix": [[0, 1], [1, 0]], "labels": labels}));
    assert_eq!(labelled(json!("up, down")).unwrap().labels, ["up", "down"]);
    for labels in [json!(["a"]), json!(["a", "a"]), json!(["a", ""]), json!(3)] {
        assert_eq!(labelled(labels).unwrap_err().field(), "labels");
    }
}
