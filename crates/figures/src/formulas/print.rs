//! Prints a formula as MathML and as LaTeX. One walk of the tree makes both, so they cannot disagree.

use super::symbolic::{Operator, Symbolic};

const GREEK: [(&str, char); 7] =
    [("lambda", 'λ'), ("mu", 'μ'), ("rho", 'ρ'), ("pi", 'π'), ("theta", 'θ'), ("sigma", 'σ'), ("alpha", 'α')];

/// One MathML element, and the same in LaTeX.
#[derive(Clone, Default)]
pub(super) struct Markup {
    pub mathml: String,
    pub latex: String,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Sum,
    /// A large operator, which takes all the factors to its right.
    Open,
    Product,
    Fraction,
    Atom,
}

pub(super) fn print(symbolic: &Symbolic) -> Markup {
    match symbolic {
        Symbolic::Number(value) => number(*value),
        Symbolic::Symbol(name) => symbol(name),
        Symbolic::Indexed(name, index) => layout("msub", "#_{#}", [symbol(name), print(index)]),
        Symbolic::Negated(inner) => row([sign("−", "-"), held(inner, Precedence::Open)]),
        Symbolic::Factorial(inner) => row([held(inner, Precedence::Atom), sign("!", "!")]),
        Symbolic::Binary(operator, left, right) => match operator {
            Operator::Add => row([print(left), sign("+", " + "), print(right)]),
            Operator::Subtract => row([print(left), sign("−", " - "), held(right, Precedence::Open)]),
            Operator::Multiply => {
                let times = if starts_with_number(right) { sign("⋅", r" \cdot ") } else { thin_space() };
                row([held(left, Precedence::Product), times, held(right, Precedence::Open)])
            }
            Operator::Divide => layout("mfrac", r"\frac{#}{#}", [print(left), print(right)]),
            Operator::Power => layout("msup", "{#}^{#}", [held(left, Precedence::Atom), print(right)]),
        },
        Symbolic::Call(name, arguments) => call(name, arguments),
    }
}

/// The MathML of each term of a sum, so that a long line can break between them.
pub(super) fn terms(symbolic: &Symbolic) -> Vec<String> {
    let (left, term) = match symbolic {
        Symbolic::Binary(Operator::Add, left, right) => (left, infix("+") + &print(right).mathml),
        Symbolic::Binary(Operator::Subtract, left, right) => (left, infix("−") + &held(right, Precedence::Open).mathml),
        _ => return vec![print(symbolic).mathml],
    };
    terms(left).into_iter().chain([term]).collect()
}

/// A sign that keeps its spacing at the head of a line.
pub(super) fn infix(sign: &str) -> String {
    format!("<mo form=\"infix\">{sign}</mo>")
}

fn call(name: &str, arguments: &[Symbolic]) -> Markup {
    let upright = |name: &str| Markup { mathml: format!("<mi>{name}</mi>"), latex: format!("\\{name}") };
    match (name, arguments) {
        ("exp", [x]) => row([upright("exp"), bracketed(print(x))]),
        ("sqrt", [x]) => layout("msqrt", r"\sqrt{#}", [print(x)]),
        ("min", [a, b]) => row([upright("min"), bracketed(row([print(a), sign(",", ", "), print(b)]))]),
        ("choose", [n, k]) => {
            let stack = layout("mfrac linethickness=\"0\"", r"\binom{#}{#}", [print(n), print(k)]);
            Markup { mathml: bracketed(stack.clone()).mathml, ..stack }
        }
        ("sum" | "prod", [index, from, to, term]) => {
            let operator = if name == "sum" { sign("∑", r"\sum") } else { sign("∏", r"\prod") };
            let start = row([print(index), sign("=", "="), print(from)]);
            row([layout("munderover", "#_{#}^{#} ", [operator, start, print(to)]), held(term, Precedence::Open)])
        }
        ("waits" | "stays", [time]) => {
            let delay = word(if name == "waits" { "wait" } else { "time in system" });
            row([symbol("P"), bracketed(row([delay, sign("&gt;", " > "), print(time)]))])
        }
        _ => row([symbol(name), bracketed(row(arguments.iter().map(print)))]),
    }
}

fn precedence(symbolic: &Symbolic) -> Precedence {
    match symbolic {
        Symbolic::Binary(Operator::Add | Operator::Subtract, ..) | Symbolic::Negated(_) => Precedence::Sum,
        Symbolic::Call(name, _) if name == "sum" || name == "prod" => Precedence::Open,
        Symbolic::Binary(Operator::Multiply, _, right) if precedence(right) == Precedence::Open => Precedence::Open,
        Symbolic::Binary(Operator::Multiply, ..) => Precedence::Product,
        Symbolic::Binary(..) | Symbolic::Factorial(_) => Precedence::Fraction,
        Symbolic::Number(value) if *value < 0.0 => Precedence::Sum,
        Symbolic::Number(value) if digits(*value).1.is_some() => Precedence::Product,
        _ => Precedence::Atom,
    }
}

/// Whether a dot must stand before `expression`, lest two numbers run together or read as a mixed fraction.
fn starts_with_number(symbolic: &Symbolic) -> bool {
    match symbolic {
        Symbolic::Number(_) => true,
        Symbolic::Binary(Operator::Divide, top, _) if precedence(top) == Precedence::Sum => true,
        Symbolic::Binary(Operator::Add | Operator::Subtract, ..) => false,
        Symbolic::Binary(_, first, _) | Symbolic::Factorial(first) => starts_with_number(first),
        _ => false,
    }
}

fn held(symbolic: &Symbolic, least: Precedence) -> Markup {
    if precedence(symbolic) < least { bracketed(print(symbolic)) } else { print(symbolic) }
}

fn bracketed(inner: Markup) -> Markup {
    let is_tall = ["<mfrac", "<munderover"].iter().any(|tag| inner.mathml.contains(tag));
    let fence = |bracket, latex| Markup { mathml: format!("<mo stretchy=\"{is_tall}\">{bracket}</mo>"), latex };
    let (open, close) = if is_tall { (r"\left(", r"\right)") } else { ("(", ")") };
    row([fence('(', open.into()), inner, fence(')', close.into())])
}

fn symbol(name: &str) -> Markup {
    if let Some((base, subscript)) = name.split_once('_') {
        let subscript = if subscript.len() > 1 { word(subscript) } else { symbol(subscript) };
        return layout("msub", "#_{#}", [symbol(base), subscript]);
    }
    let integer = |text: &str| Markup { mathml: format!("<mn>{text}</mn>"), latex: text.into() };
    let variance =
        |of| row([Markup { mathml: "<mi>Var</mi>".into(), latex: r"\operatorname{Var}".into() }, bracketed(of)]);
    match name {
        "ca2" | "cs2" => layout("msubsup", "#_#^#", [symbol("c"), symbol(&name[1..2]), integer("2")]),
        "ES2" | "ES3" => row([symbol("E"), bracketed(layout("msup", "#^#", [symbol("S"), integer(&name[2..])]))]),
        "VarN" => variance(symbol("n")),
        "VarA" => variance(word("gap")),
        "VarS" => variance(symbol("S")),
        "VarW" => variance(word("wait")),
        "transform" => layout("msup", "#^#", [symbol("A"), sign("∗", "*")]),
        _ if name.parse::<u8>().is_ok() => integer(name),
        _ => match GREEK.iter().find(|entry| entry.0 == name) {
            Some((_, letter)) => Markup { mathml: format!("<mi>{letter}</mi>"), latex: format!("\\{name} ") },
            None => Markup { mathml: format!("<mi>{name}</mi>"), latex: name.into() },
        },
    }
}

fn number(value: f64) -> Markup {
    if value.is_infinite() {
        return Markup { mathml: "<mi>∞</mi>".into(), latex: r"\infty ".into() };
    }
    let plain = |text: &str| Markup { mathml: format!("<mn>{}</mn>", text.replace('-', "−")), latex: text.into() };
    match digits(value) {
        (mantissa, None) => plain(&mantissa),
        (mantissa, Some(power)) => {
            row([plain(&mantissa), sign("×", r" \times "), layout("msup", "#^{#}", [plain("10"), plain(&power)])])
        }
    }
}

/// Five significant digits and a power of ten if needed. A number near 1 keeps more, since it is often taken from 1.
fn digits(value: f64) -> (String, Option<String>) {
    if value.is_infinite() || (value.fract() == 0.0 && value.abs() < 1e9) {
        return ((value + 0.0).to_string(), None);
    }
    let nines = (-(1.0 - value).abs().log10() - 1.0).clamp(0.0, 10.0) as usize;
    let whole_digits = if value.abs() < 1e9 { value.abs().log10() as usize } else { 0 };
    let scientific = format!("{value:.*e}", (4 + nines).max(whole_digits));
    match (scientific.parse::<f64>(), scientific.split_once('e')) {
        (Ok(rounded), _) if (1e-4..1e9).contains(&rounded.abs()) => (rounded.to_string(), None),
        (_, Some((mantissa, power))) => {
            (mantissa.trim_end_matches('0').trim_end_matches('.').into(), Some(power.into()))
        }
        _ => (scientific, None),
    }
}

fn sign(mathml: &str, latex: &str) -> Markup {
    Markup { mathml: format!("<mo>{mathml}</mo>"), latex: latex.into() }
}

fn word(text: &str) -> Markup {
    Markup { mathml: format!("<mtext>{text}</mtext>"), latex: format!("\\text{{{text}}}") }
}

fn thin_space() -> Markup {
    Markup { mathml: "<mspace width=\"0.12em\"></mspace>".into(), latex: r"\,".into() }
}

fn row(parts: impl IntoIterator<Item = Markup>) -> Markup {
    let (mathml, latex): (String, String) = parts.into_iter().map(|part| (part.mathml, part.latex)).unzip();
    Markup { mathml: format!("<mrow>{mathml}</mrow>"), latex }
}

/// Puts `parts` in a MathML element, and in place of each # of a LaTeX template.
fn layout<const N: usize>(element: &str, template: &str, parts: [Markup; N]) -> Markup {
    let (mut children, mut latex) = (String::new(), String::new());
    for (piece, part) in template.split('#').zip(parts.into_iter().chain([Markup::default()])) {
        children += &part.mathml;
        latex = latex + piece + part.latex.trim_end();
    }
    let tag = element.split(' ').next().unwrap_or(element);
    Markup { mathml: format!("<{element}>{children}</{tag}>"), latex }
}
