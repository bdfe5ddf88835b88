use numerics::testing::seeded;
use proptest::prelude::*;

use super::*;

fn table(text: &str) -> Parsed<WrittenMatrix> {
    read(text, Context { params: &[("p".to_owned(), 0.25), ("lambda".to_owned(), 0.5)], unit: None })
}

/// Blank cells are shown as −9.
fn values(text: &str) -> Vec<f64> {
    let table = table(text).unwrap_or_else(|why| panic!("{text}\n{why}"));
    assert_eq!(table.unbound, None, "{text}");
    table.values.iter().map(|&value| if value.is_nan() { -9.0 } else { value }).collect()
}

#[test]
fn neither_a_state_called_total_nor_a_row_of_formulas_is_taken_for_a_margin() {
    let disability = "\tNone\tPartial\tTotal\nNone\t.5\t.5\t0\nPartial\t.2\t.6\t.2\nTotal\t0\t0\t1";
    assert_eq!(table(disability).unwrap().labels, ["None", "Partial", "Total"]);
    assert_eq!(values("-(λ+p) λ p\np -p 0\nλ 0 -λ"), [-0.75, 0.5, 0.25, 0.25, -0.25, 0.0, 0.5, 0.0, -0.5]);
}

#[test]
fn every_form_gives_the_same_matrix() {
    let forms = [
        "0.75 0.25\n0.5 0.5",
        "0,75 0,25\r0,5 0,5\r",
        "0.75, 0.25\n\n0.5, 0.5\n",
        "\u{feff}sep=;\r\n0,75;0,25;\r\n;;\r\n0,5;0,5;\r\n",
        "\"0,75\",\"0,25\"\n\"0,5\",\"0,5\"",
        "Table 1: weather, by day\n\n75 %\t25%\n½\t1/2\nSource: notes",
        ",,\n,0.75,0.25\n,0.5,0.5",
        "0.75 0.25; 0.5 0.5",
        ">> P\n\nP =\n\n  0.75  0.25\n  0.5  0.5\n\n>> ",
        "P =\n  0.75  0.25\n  0.5  0.5\n$ ",
        "\tfrom A\tfrom B\nto A\t0.75\t0.5\nto B\t0.25\t0.5",
        "digraph { A -> A [label=0.75]; A -> B [label=0.25]; B -> A [label=0.5]; B -> B [label=0.5]; }",
        "1 - p  p\nλ  1/2",
        "| | a | b |\n|---|---|---|\n| a | .75 | .25 |\n| b | .5 | .5 |",
        "from/to,b,a,Total\na,0.25,0.75,1\nb,0.5,0.5,1\nTotal,0.75,1.25,2",
        "wet,,state,dry,note\n0.25,,dry,0.75,hot\n0.5,,wet,0.5,",
        ",\"very\ndry\",wet\n\"very\ndry\",0.75,0.25\nwet,0.5,0.5",
        "Model 3 run 2024\n0.75 0.25\n0.5 0.5",
        "0.75, 0.25;\n0.5, 0.5;",
        "dry wet\n0.75 0.25\n0.5 0.5",
        "dry,0.75,0.25\nwet,0.5,0.5",
        ",0,1\n0,0.75,0.25\n1,0.5,0.5",
        "\"\",\"V1\",\"V2\"\n\"1\",0.75,0.25\n\"2\",0.5,0.5",
        "      0     1\n0  0.75  0.25\n1  0.50  0.50",
        "2×2 Matrix{Float64}:\n 0.75  0.25\n 0.5   0.5",
        "⎡3/4  1/4⎤\n⎢        ⎥\n⎣1/2  1/2⎦",
        "% weather\nP = [1 - p, ...\n p; % dry\n .5 .5];",
        "P = 1/4 * [3 2; 1 2]';",
        "[0,75 0,25; 0,5 0,5]",
        "P =\n\n   1.0e-02 *\n\n   75.0000   25.0000\n   50.0000   50.0000\n",
        "P =\n\n  Column 1\n\n    0.7500\n    0.5000\n\n  Column 2\n\n    0.2500\n    0.5000\n",
        "import numpy as np\nP = np.array([[3, 1],  # dry\n  [2, 2]], dtype=float) / 4",
        "[[0.75\n  0.25]\n [0.5  0.5 ]]",
        "[3/4 1/4]\n[1/2 1/2]",
        "((0.75, 0.25), (0.5, 0.5))",
        "Matrix([[Rational(3, 4), p], [1/2, 1/2]])",
        "P <- matrix(c(0.75, 0.5, 0.25, 0.5), 2)",
        "> P <- matrix(c(0.75, 0.25,\n+ 0.5, 0.5), nrow = 2, byrow = TRUE)",
        "rbind(dry = c(3/4, 1/4), wet = c(.5, .5))",
        "t(cbind(c(.75, .25), c(.5, .5)))",
        "> P\n     [,1] [,2]\n[1,] 0.75 0.25\n[2,] 0.50 0.50",
        "     [,1]\n[1,] 0.75\n[2,] 0.50\n     [,2]\n[1,] 0.25\n[2,] 0.50",
        "Out[3]= {{7.5*^-1, 0.25`}, {\\[Lambda], 1/2}} // MatrixForm",
        "MatrixForm[{{1 - p, p}, {2 p, 2 p}}]",
        "\\[ P = \\frac{1}{4} \\begin{bmatrix} 3 & 1 \\\\[2pt] 2 & 2 \\\\ \\end{bmatrix} \\]",
        "$\\left(\\begin{array}{c|cc} & \\text{a} & b \\\\ \\hline a & 0{,}75 & 25\\% \\\\ b & \\lambda & .5 \\end{array}\\right)$",
        ",Wet ,DRY\ndry,0.25,0.75\nwet,0.5,0.5",
        "regime,1,0\n0.0,0.25,0.75\n1.0,0.5,0.5",
        ",Aa,AA\nAA,0.25,0.75\nAa,0.5,0.5",
        ",to B,to A\nfrom A,0.25,0.75\nfrom B,0.5,0.5",
        ",R,S\nSunny,0.25,0.75\nRainy,0.5,0.5",
        "\"\",\"X2\",\"X1\"\n\"1\",0.25,0.75\n\"2\",0.5,0.5",
        ",state,b,a\n0,a,0.25,0.75\n1,b,0.5,0.5",
        "to       b     a\nfrom\na     0.25  0.75\nb     0.50  0.50",
        "x,a,b,All\na,0.75,0.25,1\nb,0.5,0.5,1\nAll,1.25,0.75,2",
        "        State 1 State 2\nState 1    0.75    0.25\nState 2    0.50    0.50",
        "State 2 State 1\nState 1    0.25    0.75\nState 2    0.50    0.50",
        "From/To Very wet Dry\nDry 0.25 0.75\nVery wet 0.5 0.5",
        "next       low risk  high risk\nthis year\nlow risk       0.75       0.25\nhigh risk      0.50       0.50",
        "        State 1\nState 1    0.75\nState 2    0.50\n        State 2\nState 1    0.25\nState 2    0.50",
        "State 1 0.75 0.25\nState 2 0.5 0.5",
        "# dry wet\n# 1 2\n0.75 0.25\n0.5 0.5",
        "rbind (c (0.75, 0.25),\n c(0.5, 0.5))",
        "rbind(a = c(b = 0.25, a = 0.75), b = c(0.5, 0.5))",
        "matrix(c(.25, .5, .75, .5), 2, dimnames = list(c('a', 'b'), c('b', 'a')))",
        "s <- c('a', 'b')\nP <- matrix(c(.25, .5, .75, .5), 2)\nrownames(P) <- s\ncolnames(P) <- c('b', 'a')",
        "define_transition(state_names = c('a', 'b'), .75, .25, .5, .5)",
        "pd.DataFrame([[.25, .75], [.5, .5]], index=['sunshine', 'showers'], columns=['showers', 'sunshine'])",
        "[[\"\", \"b\", \"a\"], [\"a\", 0.25, 0.75], [\"b\", 0.5, 0.5]]",
        "from,to,p\ndry,dry,0.75\ndry,wet,0.25\nwet,Dry,0.5\nwet,wet,0.5",
        "Weather\n\n,Percent,Target,Source\n0,75,1,1\n1,25,2,1\n2,50,1,2\n3,50,2,2\nSource: notes",
        "  from to prob\n1    a  a 0.75\n2    a  b 0.25\n3    b  a 0.5\n4    b  b 0.5",
        "von;nach;Anteil\na;a;0,75\na;b;0,25\nb;a;0,5\nb;b;0,5",
        "1 1 0.75\n1 2 0.125\n2 1 0.5\n2 2 0.5\n1 2 0.125",
        "[(0, 0, 0.75), (0, 1, p), (1, 0, 1/2), (1, 1, 0.5)]",
        "from,to,p\n7,7,0.75\n7,1000000000,0.25\n1000000000,7,0.5\n1000000000,1000000000,0.5",
        "Bay 1 -> Bay 1 0.75\nBay 1 → Bay 2: 1/4\nBay 2 -> Bay 1 (0,5)\nBay 2 -> Bay 2 with probability 1 - 2p",
        ",,To,\n,,B,A\nFrom,A,0.25,0.75\n,B,0.5,0.5",
        "year,state,a,b,n\n2019,a,0.75,0.25,120\n2019,b,0.5,0.5,80",
        "From To B A\nA 0.25 0.75\nB 0.5 0.5",
        "| From \\ To | Bull | Bear |\n|:--|--:|--:|\n| **Bull** | 0.75 | 0.25 |\n| **Bear** | 0.5 | 0.5 |",
        "P = {'a': {'b': 0.25, 'a': 0.75},\n  'b': {'a': 0.5, 'b': 1/2},\n}",
        "{(0, 0): 0.75, (0, 1): 0.25, (1, 0): 0.5, (1, 1): 0.5}",
        "  (0, 0)\t0.75\n  (0, 1)\t0.25\n  (1, 0)\t0.5\n  (1, 1)\t0.5",
        "from,to,p\na,a,0.75\na,b,0.25\nfrom,to,p\nb,a,0.5\nb,b,0.5",
        ",Cafe\u{301},ｂａｒ\n\u{1b}[32mCafé\u{1b}[0m,0.75,0.25\nbar,0.5,0.5",
        "from,to,share\n-,-,(-)\na,a,0.75\na,b,0.25\nb,a,0.5\nb,b,0.5",
        "state,b,a\n,-,-\na,0.25,0.75\nb,0.5,0.5",
        ",->b,->a\na->,0.25,0.75\nb->,0.5,0.5",
        "My model, 2024\nfrom,very ill,mildly ill\nmildly ill,0.25,0.75\nvery ill,0.5,0.5\nSource: notes",
        "My model, 2024\nA A 0.75\nA B 0.25\nB A 0.5\nB B 0.5\nSource: notes",
        "0-30;0-30;0,75\n0-30;31+;0,25\n31+;0-30;0,5\n31+;31+;0,5",
        "     from      to  prob\n0  in use  in use  0.75\n1  in use    idle  0.25\n2    idle  in use  0.50\n3    idle    idle  0.50",
        "a->a 0.75; a->b 0.25; b->a 0.5; b->b 0.5",
        "digraph {\n a -> a [label=\"0.75\"];\n a -> b [label=0.25];\n b -> a [weight=0.5];\n b -> b [label=\"1/2\"];\n}",
        "# Transitions (DTMC)\n2 4\n0 0 0.75 stay\n0 1 0.25\n1 0 0.5 d\n1 1 0.5\n",
        "%%MatrixMarket matrix array real general\n% dry, wet\n2 2\n0.75\n0.5\n0.25\n0.5\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 0.75\n2 1 0.5\n1 2 0.25\n2 2 0.5\n",
        "\\bordermatrix{ & 1 & 2 \\cr 1 & 1-p & p \\cr 2 & \\tfrac{1}{2} & \\frac12 \\cr}",
    ];
    for text in forms {
        assert_eq!(values(text), [0.75, 0.25, 0.5, 0.5], "{text}");
    }
}

#[test]
fn blank_cells_keep_their_places() {
    assert_eq!(values(",1,\n,,2\n,,"), [-9.0, 1.0, -9.0, -9.0, -9.0, 2.0, -9.0, -9.0, -9.0]);
    for text in ["- 1\n2 -", "\t1\n2", "NA,1\n2,NA", "[,1;2,]", ",a,b\na,,1\nb,2,", "a b\na - 1\nb 2 -"] {
        assert_eq!(values(text), [-9.0, 1.0, 2.0, -9.0], "{text}");
    }
    assert_eq!(values("\t1\t2\t3\n1\t\t1\t2\n2\t2\t\t0.5\n3\t2\t3\t")[..3], [-9.0, 1.0, 2.0]);
    // A row with one parameter is neither a note nor the name of an index.
    assert_eq!(values(",2p,0\np,,\n0,,0").len(), 9);
    assert_eq!(values("[0,1,p\n2,0,2p\np,,]")[..3], [0.0, 1.0, 0.25]);
    assert_eq!(values(",2p,λ\n1,0,2\n2,p,0").len(), 9);
    assert_eq!(values(",up,down\nup,,1\ndown,,"), [-9.0, 1.0, -9.0, -9.0]);
}

#[test]
fn arcs_leave_the_diagonal_to_fill_itself() {
    let lists = [
        "from,to,rate\n0,1,0.5\n1,2,20\n2,0,3",
        "0 1 0.5\n1 2 20\n2 0 3",
        r#"[{"from": 0, "to": 1, "rate": 0.5}, {"to": 2, "from": 1, "rate": 20}, {"from": 2, "to": 0, "rate": 3}]"#,
        "Bay 1 -> Bay 2,0.5\nBay 2 -> Bay 3,20\nBay 3 -> Bay 1 3,0",
        "up down 0.5\ndown off 20\noff up 3",
        "up -> down at rate λ\ndown -> off, 20\noff -> up = 3",
    ];
    for text in lists {
        assert_eq!(values(text), [-9.0, 0.5, -9.0, -9.0, -9.0, 20.0, 3.0, -9.0, -9.0], "{text}");
    }
    assert_eq!(values("[0 1 0.5; 1 2 20; 2 0 3]")[..3], [0.0, 1.0, 0.5]);
    assert_eq!(values("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1"), [0.0, 1.0, 1.0, 0.0]);
    assert_eq!(values("%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3"), [1.0, 2.0, 2.0, 3.0]);
}

#[test]
fn a_state_may_lack_its_row_or_its_column() {
    let lacking = [
        ("from,Good,Poor,Lost\nGood,.9,.1,0\nPoor,.2,.7,.1", "Good Poor Lost", "“Lost” has a column but no row"),
        ("from,aisle,till\ndoor,.4,.6\naisle,.75,.25", "door aisle till", "“door” has a row but no column"),
        (",A,B,C\nA,.9,.1,0\nB,.2,.7,.1", "A B C", "absorbing"),
        ("from,1,2,3,4\n2,.5,0,.5,0\n3,0,.5,0,.5", "1 2 3 4", "“1” and “4” each have"),
        (
            "       on time  paid off\nnew loan   0.5       0.5\non time    0.9       0.1",
            "new loan on time paid off",
            "never",
        ),
        (",AAA,D\nAAA,.9,.1\nDefault,0,1", "AAA Default", "taken as one state"),
        (",x,y\na,.9,.1\nb,0,1", "a b", "matched in order"),
        ("a -> b 1\na -> c 2", "a b c", "“b” and “c” each have no arc out"),
    ];
    for (text, labels, note) in lacking {
        let table = table(text).unwrap_or_else(|why| panic!("{text}\n{why}"));
        assert_eq!((table.labels.join(" ").as_str(), table.names.len()), (labels, 0), "{text}");
        assert!(table.notes.concat().contains(note), "{text}\n{:?}", table.notes);
    }
}

#[test]
fn other_cells_settle_what_a_comma_means() {
    assert_eq!(values("-1,250\t1,250\n0.5\t-0.5")[1], 1250.0);
    assert_eq!(values("-1,250\t1,250\n0,5\t-0,5")[1], 1.25);
    assert_eq!(values("-1.250;1.250\n0,5;-0,5")[1], 1250.0);
}

#[test]
fn a_diagonal_may_be_negative_as_accountants_write_it() {
    assert_eq!(values("(1,5);1,5\n2;2-"), [-1.5, 1.5, 2.0, -2.0]);
}

#[test]
fn labels_are_kept() {
    let labels = |text| table(text).unwrap().labels;
    assert_eq!(labels("state,\"up, fast\",down\n\"up, fast\",0,1\ndown,1,0"), ["up, fast", "down"]);
    assert_eq!(labels("matrix(c(0,1,1,0), 2, dimnames = list(c(\"a\", \"b\"), NULL))"), ["a", "b"]);
    assert!(labels("1-a-b a b\na 1-a 0\nb 0 1-b").is_empty() && labels("a b c\nb c a\nc a b").is_empty());
    assert!(labels("1 - p  p \np  1 - p ").is_empty() && labels("P =\n\n 0 1\n 1 0").is_empty());
    assert_eq!(
        labels("new('markovchain', states = c('a', 'b'), transitionMatrix = matrix(c(0,1,1,0), 2))"),
        ["a", "b"]
    );
    assert!(labels(",0,1\n0,0,1\n1,1,0").is_empty());
}

#[test]
fn a_refusal_names_the_cause() {
    let wide = "0 ".repeat(2001);
    let refused = [
        ("1 0 0\n0 1\n0 0 1", "Row 2 has 2 entries"),
        ("1,0,0\n0,1,0", "2 rows and 3 columns"),
        ("a,1,0,0\nb,0,1,0", "2 rows and 3 columns"),
        ("1 0\n0 1..2", "Row 2, column 2"),
        ("#DIV/0!,1\n1,0", "Row 1, column 1"),
        ("AAA,BB,D\n0.9,0.1,0\n0.1,0.8,0.1", "2 rows and 3 columns"),
        ("A,B,C\n0.9,0.1,0\n0.1,0.8,0.1", "looks like a label"),
        ("A,0.9,0.1\nB,0.5,0.5\nC,0,1", "3 rows and 2 columns"),
        ("year,0,1\n2019,0.8,0.2\n2020,0.3,0.7", "“year” looks like a label"),
        (",1,2\n0,0.5,0.5\n1,0.2,0.8", "Number them alike"),
        ("0 1 5\n1 2 20\n2 0 3", "three arcs, or a matrix"),
        ("from,to\na,b\nb,a", "no rates"),
        ("from,to,x,y\na,b,1,2\nb,a,3,4", "Keep just one"),
        ("from,to,rate\n0,1,0,5\n1,0,2", "does not fit the header"),
        ("from,to,mean time\nup,down,100\ndown,up,4", "holds times"),
        ("from,to,rate\nup,down,1..2\ndown,up,4", "from “up” to “down”"),
        ("a -> b 1\nb -> a", "lacks"),
        ("a <-> b 1", "both ways"),
        ("a -> b 1\nb -> c 2\nc a 3", "no arrow"),
        ("3 4\n0 1 0.5\n1 2 20\n2 0 3", "promises 4 arcs"),
        ("3 1\n0 1000000000 0.5", "from 0 to 2"),
        ("1000000000 1\n0 1 0.5", "2,000"),
        ("2 2 4\n0 0 0 0.5\n0 0 1 0.5\n1 0 0 0.5\n1 0 1 0.5", "decision process"),
        ("%%MatrixMarket matrix coordinate real general\n1000000000 1000000000 1\n1 1 1", "2,000"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1", "from 1 to 2"),
        ("%%MatrixMarket matrix array real general\n2 2\n1\n0\n0", "should have 4"),
        ("-,3 per working day\n1,-", "not a rate or a time"),
        ("0 NaN\n1 0", "not a finite number"),
        ("-1,250\t1,250\n1\t-1", "thousands or decimals"),
        ("\t1\t2\n1\t\t3\n2\t4\t", "labels or entries"),
        (",1,2\n1,,3\n2,4,", "labels or entries"),
        ("[[1 ... 0]\n ...\n [0 ... 1]]", "leaves out"),
        ("[1 0; 0 1", "never closed"),
        ("[1 0; 0 1] - eye(2)", "after the matrix"),
        ("matrix(c(1,0,0,1,0,0), 2)", "6 entries"),
        ("just some words", "No matrix"),
        (&wide, "2,000"),
    ];
    for (text, words) in refused {
        let why = table(text).map(|table| table.values).expect_err(text);
        assert!(why.contains(words), "{text}\n{why}");
    }
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "é–;1\n";
    let utf16 =
        |mark: &str, bytes: fn(u16) -> [u8; 2]| (mark.to_owned() + text).encode_utf16().flat_map(bytes).collect();
    let encoded: [Vec<u8>; 5] = [
        text.into(),
        b"\xe9\x96;1\n".into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ];
    for bytes in encoded {
        assert_eq!(decode(bytes).as_deref(), Ok(text));
    }
    let cyrillic = decode(b"\xe4\xee\xe6\xe4\xfc,sun\n0.5,0.5\n0.2,0.8".into()).unwrap();
    assert!(table(&cyrillic).unwrap().notes[0].contains("UTF-8"));
    assert!(decode(b"PK\x03\x04".into()).unwrap_err().contains("workbook"));
}

const PIECES: &str = r#"([-\[\](){};,|&"'%#=*/ \t\n\r.0-2apλ]|\\\\|\\begin\{array\}|\\end\{array\}|\\bordermatrix|\\\[|matrix\(|rbind\(|c\(|Columns 1|Total|\.\.\.|\PC){0,30}"#;

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_text_makes_the_reader_panic(text in PIECES, bytes in prop::collection::vec(any::<u8>(), 0..24)) {
        for table in [table(&text), decode(bytes).and_then(|text| table(&text))].into_iter().flatten() {
            prop_assert!(table.size > 0 && table.values.len() == table.size * table.size);
            prop_assert!(table.labels.is_empty() || table.labels.len() == table.size);
        }
    }

    #[test]
    fn no_table_makes_the_reader_panic(text in r"(((|0|1|2|a|b|-|sum)[, ]){0,4}(|0|1|a|b)\n){1,5}") {
        prop_assert!(table(&text).map_or(true, |table| table.values.len() == table.size * table.size));
    }

    #[test]
    fn no_list_makes_the_reader_panic(
        start in r"(|from,to,rate\n|from to p\n|2 2\n|%%MatrixMarket matrix (array|coordinate) (symmetric|)\n| a b  é 1\n)",
        text in r"(((0|1|2|a|b|é 1|C|#|All|0\.5|3/h|)( |,|  | -> |: )){0,4}(|1|a)\n){1,5}",
    ) {
        if let Ok(mut table) = table(&(start + &text)) {
            prop_assert!(table.size > 0 && table.values.len() == table.size * table.size);
            prop_assert!(table.labels.is_empty() || table.labels.len() == table.size);
            _ = table.fill_rests();
        }
    }

    #[test]
    fn columns_in_any_order_give_one_matrix(
        order in Just(vec![0_usize, 1, 2, 3]).prop_shuffle(),
        names in prop::sample::select(vec![["a", "b", "c", "d"], ["AA", "Aa", "aa", "x"], ["Bay 1", "Bay 2", "in use", "off"]]),
        separator in "[\t;, ]",
    ) {
        let line = |label: &str, cell: &dyn Fn(usize) -> String| {
            order.iter().fold(format!("{label:6}"), |line, &to| format!("{line}{separator}{:>6}", cell(to))) + "\n"
        };
        let rows = (0..4).map(|from| line(names[from], &|to| (4 * from + to).to_string()));
        let text = line("", &|to| names[to].to_owned()) + &rows.collect::<String>();
        prop_assert_eq!(values(&text), (0..16).map(f64::from).collect::<Vec<_>>());
    }

    #[test]
    fn a_saved_matrix_reads_back(
        entries in prop::collection::vec(prop_oneof![Just(0.0), Just(1.0), Just(2.0), -9.0..9.0], 25),
        size in 1..=5_usize,
        separator in "[\t;|, ]",
        is_labelled: bool,
    ) {
        let entries = &entries[..size * size];
        let label = |state: usize| if is_labelled { format!("s{state}{separator}") } else { String::new() };
        let mut text = if is_labelled { format!("from{separator}") + &(0..size).map(label).collect::<String>() } else { String::new() };
        for (state, row) in entries.chunks(size).enumerate() {
            text += &format!("\n{}{}", label(state), row.iter().map(f64::to_string).collect::<Vec<_>>().join(&separator));
        }
        // Three rows of three may be three arcs, but are never taken for them in silence.
        let is_doubted = table(&text).map_or_else(|why| why, |table| table.notes.concat()).contains("arcs");
        prop_assert!((size == 3 && !is_labelled && is_doubted) || values(&text) == entries);
    }
}
