use models::unit::Unit;
use numerics::testing::seeded;
use proptest::prelude::*;
use serde_json::json;

use super::*;

fn shape(value: Value) -> Result<Shape> {
    read(&Fields::new(&Object::from_iter([("service".to_owned(), value)]), None), "service")
}

fn column(text: &str) -> Column {
    read_column(text, None).unwrap_or_else(|why| panic!("{text}\n{why}"))
}

#[test]
fn counts_and_summaries_are_not_taken_for_times() {
    for (text, cause) in [
        ("Minutes\tFrequency\n0-2\t10\n2-4\t20\n4-6\t10", "holds counts"),
        ("count 100\nmean 3.2\nstd 1.1\nmin 1\n25% 2\n50% 3\n75% 4\nmax 9", "a summary"),
    ] {
        assert!(read_column(text, None).unwrap_err().contains(cause), "{text}");
    }
    for text in [
        "array([2, 3, 4], dtype=int64)",
        "Time differences in secs\n[1] 2 3 4",
        "Max 2\nMin 3\nBob 4",
        "id,seconds,\n1,2,\n2,3,\n3,4,",
    ] {
        assert_eq!(column(text).values, [2.0, 3.0, 4.0], "{text}");
    }
}

#[test]
fn typed_forms_equal_the_clean_one() {
    assert_eq!(shape(json!(" Deterministic")), Ok(Shape::Deterministic));
    assert_eq!(shape(json!({"kind": "Log-normal", "scv": "2,5"})), Ok(Shape::lognormal(2.5)));
    assert_eq!(shape(json!({"kind": "empirical", "values": "t\n1\n3\n"})), Ok(Shape::empirical(&[1.0, 3.0])));
    let clean = shape(json!({"kind": "phase-type", "alpha": [0.7, 0.3], "T": [[-3, 1], [0.5, -1]]})).unwrap();
    for typed in ["[-3 1; 0.5 -1]", "-3\t1\r\n0,5\t-1\r\n", "[[-3, 1], [1/2, -1]]"] {
        assert_eq!(shape(json!({"kind": "phase type", "alpha": "70% 30%", "T": typed})), Ok(clean.clone()));
    }
}

#[test]
fn each_fault_names_its_cause() {
    let phase_type = |t: Value| json!({"kind": "phase-type", "alpha": [1, 0], "T": t});
    let faults = [
        (json!("normal"), "not a shape"),
        (json!("erlang"), "Give a value for k"),
        (json!({"kind": "gamma", "k": 2}), "not a known key"),
        (json!({"kind": "gamma", "scv": -1}), "from 0.000001"),
        (json!({"kind": "pareto", "shape": 1}), "has a mean only"),
        (json!({"kind": "uniform", "half_width": 1.5}), "from 0 to 1"),
        (json!({"kind": "hyperexponential", "p": [0.5, 0.5], "rates": [1]}), "one chance for each rate"),
        (json!({"kind": "coxian", "rates": [1, 0], "go_on": [1]}), "above zero"),
        (json!({"kind": "coxian", "rates": [1, 2]}), "1 in all"),
        (json!({"kind": "empirical", "values": []}), "at least one"),
        (json!({"kind": "empirical", "values": [1, -2]}), "Value 2"),
        (json!({"kind": "gamma", "sd": 2}), "Give the mean too"),
        (json!({"mean": 4, "sd": 2, "cv": 0.5}), "Keep one"),
        (json!({"mean": "4 min", "sd": 2}), "a unit too"),
        (json!({"mean": "4 min", "variance": "2 min"}), "squared unit"),
        (json!({"kind": "erlang", "mean": 4, "sd": 2.5}), "use gamma"),
        (json!({"kind": "exponential", "mean": 4, "sd": 2}), "use gamma"),
        (json!({"kind": "uniform", "mean": 4, "sd": 3}), "never negative"),
        (json!({"min": 5, "max": 3}), "at least min"),
        (json!({"min": 1, "max": 3, "mean": 2.5}), "have a mean of 2"),
        (json!({"values": [1, 2], "p": [1]}), "one chance for each value"),
        (phase_type(json!([[-1, 1], [1, -1]])), "never lead"),
        (phase_type(json!([[-1, 2], [0, -1]])), "Row 1 adds up to 1"),
        (phase_type(json!([[-1, 1]])), "2 rows of 2"),
    ];
    for (value, cause) in faults {
        let error = shape(value).unwrap_err();
        assert!(error.field() == "service" && error.message().contains(cause), "{error}");
    }
}

#[test]
fn a_column_reads_the_same_however_it_is_pasted() {
    let forms = [
        "1.5\n2\n1250",
        "\u{feff}Service time (min)\r\n1,5\r\n\r\n2\r\n1 250\r\n",
        "Time, min\n1,5\n2,0\n1250,0",
        "\"time\"\n\"1.5\"\n\"2\"\n\"1,250\"",
        "1,5\n2\n1.250",
        "1,5; 2; 1250",
        "1.5,2,,1250",
        "1,5 2 1250",
        "1.5,\n2,\n1250,\n",
        "Times: 1.5, 2, 1250",
        "seconds\t1.5\t2\t1250\n",
        "np.array([1.5, 2., nan,\n 1250])",
        "c(3/2, 2, NA, 1.25e3)",
        "[1]    1.5    2.0\n[3] 1250.0",
        "1.5 s\n2000 ms\n20 min 50 s",
        "1.5 s 2 s 1250 s",
        "Talk time\n00:00:01.5\n0:00:02\n20:50",
        "Seconds\nN/A\n1.5\n-\n2\nNaN\n#N/A\n1250\n",
        ",seconds\n0,1.5\n1,\n2,2\n7,1250\n",
        ",0\n0,1.5\n1,2\n2,1250\n",
        "\"\",\"x\"\n\"1\",1.5\n\"2\",2\n\"3\",1250",
        "0       1.5\n1       2.0\n2    1250.0\nName: wait, dtype: float64",
        "   Talk time\n0        1.5\n1        2.0\n2     1250.0\n\n[3 rows x 1 columns]",
        "0   0 days 00:00:01.500\n1   0 days 00:00:02\n2   0 days 00:20:50",
        "Week 3\nCall;Agent;Duration (s)\n1;Max;1,5\n2;Bo;2\n3;Al;1250\nTotal;;1253,5\nMean;;417,8",
        "ticket_id,opened,minutes\n907,2024-01-02 10:00,1.5\n455,2024-01-02 10:07,2\n12,2024-01-03 09:00,1250",
        "| n° | time |\n|---|---|\n| 1 | 1.5 |\n| 2 | 2 |\n| 3 | 1250 |",
        "Customer  Length of stay\nAl  1.5\nBo Li  2\nMax  1250",
        "  Length of stay\n0  1.5\n1  2\n2  1250",
        "Total time\n1.5\n2\nTotal time\n1250\nTotal: 1253.5",
        "1.5\n2\n1250\nAverage\n417.8\nSource: our log (May)",
    ];
    for text in forms {
        let column = column(text);
        assert_eq!((column.values, column.chances), (vec![1.5, 2.0, 1250.0], None), "{text}");
    }
    assert_eq!(column(",seconds\n0,140\n1,245\n2,135\n").values, [140.0, 245.0, 135.0]);
    assert_eq!(Column::read(&json!([1.5, null, "2", "N/A"]), None).map(|column| column.values), Ok(vec![1.5, 2.0]));
}

#[test]
fn all_that_is_left_out_is_reported() {
    let notes = column("id,who,secs\n1,Al,140\n2,Bo,\n3,Cy,N/A\n4,Di,35\nTotal,,175").notes.join(" ");
    for words in ["heading", "an index: “id”", "text: “who”", "2 cells with no value: blank, “N/A”", "a total"]
    {
        assert!(notes.contains(words), "{notes}");
    }
    assert!(column("3\n5\n4\n12").notes[0].contains("sum of the others") && column("3\n5\n4").notes.is_empty());
}

#[test]
fn a_column_knows_its_unit() {
    let in_minutes = |text| read_column(text, Some(Unit::Minute)).map(|column| (column.mean, column.unit));
    for text in
        ["talk_time_sec\n60\n180", "0:01:00\n0:03:00", "Time (mm:ss)\n1:00\n3:00", "60 s\n3 min", "ms\n60000\n180000"]
    {
        assert_eq!(in_minutes(text), Ok((2.0, Some(Unit::Minute))), "{text}");
    }
    assert_eq!(in_minutes("Second visit, day 3\n1\n3"), Ok((2.0, None)));
    assert!(column("1:30\n3:00").is_unsettled && column("1:30\n3:00").values == [1.5, 3.0]);
}

#[test]
fn values_may_have_chances() {
    let tables = [
        "1\t0.25\n2\t0.5\n3\t0.25",
        "1,0.25\n2,0.5\n3,0.25",
        "1  25%\n2  50 %\n3  25%",
        "minutes,percent\n1,25\n2,50\n3,25",
        "Service time Probability\n1 .25\n2 .5\n3 .25",
        "Time;Number of customers\n1;10\n2;20\n3;10\nTotal;40",
        "Time\tFrequency\tProbability\tCumulative probability\n1\t5\t.25\t.25\n2\t10\t.5\t.75\n3\t5\t.25\t1",
        "Time (min) 1 2 3\nProbability 1/4 1/2 1/4",
    ];
    for text in tables {
        let column = column(text);
        assert_eq!((column.values, column.chances), (vec![1.0, 2.0, 3.0], Some(vec![0.25, 0.5, 0.25])), "{text}");
    }
    let repeated = shape(json!({"kind": "empirical", "values": [1, 2, 2, 3]}));
    for chances in [json!([0.25, 0.5, 0.25, 0]), json!("25% 50% 25% 0%"), json!([25, 50, 25, 0])] {
        assert_eq!(shape(json!({"values": [1, 2, 3, 99], "p": chances})), repeated);
    }
}

#[test]
fn a_doubtful_column_is_refused_with_its_cause() {
    let refused = [
        ("1\t2\n3\t4", "several columns"),
        ("wait,talk\n12,5\n30,7", "“wait” and “talk”"),
        ("minutes,customers\n1,5\n2,12\n3,7", "several columns"),
        ("1\t20\n2\t50\n3\t30", "several columns"),
        ("0,140\n1,245\n2,135", "row’s number"),
        ("1,250\n2,500", "thousands"),
        ("seconds\nabout 5\n2\n3", "Value 1"),
        ("inf\n2\n3", "Value 1"),
        ("id,seconds\n1,\n2,", "no values"),
        ("id,who\n1,Al\n2,Bo", "only numbers the rows"),
        ("5,10\n12,3\n7,22", "two columns"),
        ("1\nslow\n3", "Value 2"),
        ("<1\n2\n3", "Value 1"),
        ("4 min\n30\n2 min", "every value a unit"),
        ("time,p\n1,0.5\n2,0.3", "add up to 0.8"),
        ("time,cumulative\n1,0.5\n2,1", "cumulative"),
        ("0   1.5\n...\n99  2.0", "leaves out"),
        ("9:00:10\n9:02:00\n9:02:45\n9:07:00\n9:11:30", "times of day"),
        ("Seconds", "at least one"),
        (&"1\n".repeat(100_001), "100,000"),
    ];
    for (text, cause) in refused {
        let why = read_column(text, None).expect_err(text);
        assert!(why.contains(cause), "{text}\n{why}");
    }
}

#[test]
fn a_mean_and_a_spread_give_each_family_its_member() {
    for kind in ["gamma", "lognormal", "weibull", "pareto", "uniform", "erlang", "general"] {
        let spreads = [
            json!({"mean": 4, "sd": 2}),
            json!({"mean": "4 min", "sd": "0:02:00"}),
            json!({"mean": "240 s", "variance": "4 min²"}),
            json!({"cv": "50%"}),
            json!({"scv": 0.25}),
        ];
        for mut spread in spreads {
            spread["kind"] = kind.into();
            assert!((shape(spread.clone()).unwrap().scv() - 0.25).abs() < 1e-12, "{spread}");
        }
    }
    assert_eq!(shape(json!({"min": 2, "max": 6})), Ok(Shape::uniform(0.5)));
    assert_eq!(
        [json!({"sd": 1}), json!({"max": 1}), json!("D")].map(|shape| kind_of(&shape)),
        ["gamma", "uniform", "deterministic"]
    );
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_column_makes_the_reader_panic(
        text in r#"((0|1|2|0\.5|3:20|4 min|50%|NA|Total|p|id|time|"|\[1\]|\[|\]|\(|\)|\PC|)( |,|\t|;|\n|\n|\r\n)){0,14}"#,
    ) {
        if let Ok(column) = read_column(&text, None) {
            prop_assert!(column.mean > 0.0 && column.mean.is_finite());
            prop_assert!(column.chances.is_none_or(|chances| chances.len() == column.values.len()));
        }
    }

    #[test]
    fn a_saved_column_reads_back(
        values in prop::collection::vec(prop_oneof![(1..999).prop_map(f64::from), 0.01..1e4], 1..9),
        separator in "[\t;,]",
        first in 0..2_usize,
    ) {
        let rows = values.iter().zip(first..).map(|(value, index)| format!("{index}{separator}{value}\n"));
        prop_assert_eq!(column(&format!("{separator}seconds\n{}", rows.collect::<String>())).values, values);
    }
}
