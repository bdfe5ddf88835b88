use numerics::testing::seeded;
use proptest::prelude::*;

use super::*;

fn read(text: &str) -> Result<Expression, Flaw> {
    let values = [("a", 3.0), ("s", 2.0), ("mu", 0.5), ("lambda1", 7.0), ("rate", 10.0)];
    let values = values.map(|(name, value)| (name.to_owned(), value));
    Formula::parse(text, Scope { values: &values, variable: Some("n") })?.bound()
}

#[test]
fn reads_formulas_as_people_write_them() {
    let at_four = [
        ("a/(n+1)", 0.6),
        ("min(n,s)*mu", 1.0),
        ("MIN(n; 2,5) µ", 1.25),
        ("(n ∧ s)μ", 1.0),
        ("2n", 8.0),
        ("an + nmu + nμ", 16.0),
        ("rate n", 40.0),
        ("λ₁ + lambda_1 + \\lambda_{1}", 21.0),
        ("a(n+1)(n−1)", 45.0),
        ("-n²", -16.0),
        ("2^-1n", 2.0),
        ("2^3^2", 512.0),
        ("2ⁿ + n**2", 32.0),
        ("1/3", 1.0 / 3.0),
        ("0,5·n", 2.0),
        ("½n", 2.0),
        ("1e-3n", 0.004),
        ("50% * n % 3", 2.0),
        ("mod(n, 3) + n mod 3", 2.0),
        ("n! + choose(n, 2) + |1 - n| + √n", 35.0),
        ("n < 5 ? a : 0", 3.0),
        ("n ≤ 3 ? 1 : n = 4 ? 2 : 3", 2.0),
        ("a if n > 4 else s", 2.0),
        ("a if n > 4", 0.0),
        ("if(n<5,1,2)", 1.0),
        ("if (n > 1) and not n == 4 then 1 else 2", 2.0),
        ("a[1 < n < 3]", 0.0),
        ("(n > 4) * ln(n - 4)", 0.0),
        ("λ_n = \\frac{a}{n+1} \\cdot \\left(5\\right)", 3.0),
        ("=0.3 - 0.1(n - 1)", 0.0),
    ];
    for (text, value) in at_four {
        assert_eq!(read(text).map(|formula| formula.at(4.0)), Ok(value), "{text}");
    }
}

#[test]
fn a_flaw_points_at_its_character() {
    let flawed = [
        ("a*x", 2, "no value"),
        ("μ*(n+1", 2, "never closed"),
        ("n+1)", 3, "closes nothing"),
        ("n² + * 2", 5, "missing"),
        ("n +", 3, "too soon"),
        ("1/2n", 3, "brackets"),
        ("2 3", 2, "operator"),
        ("1½", 1, "operator"),
        ("n @ 2", 2, "no meaning"),
        ("foo(n)", 0, "not a function"),
        ("min(n)", 0, "two arguments"),
        ("1,000n", 0, "thousands"),
        ("", 0, "Type"),
    ];
    for (text, at, words) in flawed {
        let flaw = read(text).unwrap_err();
        assert!(flaw.at == at && flaw.message.contains(words), "{text}: {flaw}");
    }
}

#[test]
fn the_longest_and_deepest_formulas_end_quickly() {
    assert_eq!(read(&format!("n{}", "+n".repeat(499))).unwrap().at(1.0), 500.0);
    let chained = format!("{}n{}", "0<(".repeat(50), ")<2".repeat(50));
    for text in ["(".repeat(1000), "-".repeat(1000), "n^".repeat(500), "1".repeat(1001), chained] {
        assert!(read(&text).is_err());
    }
}

#[test]
fn names_have_one_key_and_one_symbol() {
    assert_eq!(names::key("\\lambda_{12}"), "lambda12");
    assert_eq!(["lambda12", "mu_max", "mud", "p"].map(names::symbol), ["λ₁₂", "μ_max", "mud", "p"]);
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_makes_the_reader_panic(
        text in r"([-+*/^()\[\]{}|!%?:,;<>=_\\ .0-9nasμλ²⁻½₁√]|if|then|else|min|mod|frac|not|\PC){0,24}"
    ) {
        match read(&text) {
            Ok(formula) => prop_assert!(formula.peak(3.0).is_finite()),
            Err(flaw) => prop_assert!(flaw.at <= text.chars().count()),
        }
    }
}
