//! One spelling for each name, whether it is typed as `λ₁`, `lambda1` or `\lambda_1`.

const GREEK: [(char, &str); 34] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "epsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "phi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Σ', "Sigma"),
    ('Φ', "Phi"),
    ('Ω', "Omega"),
    // Other forms of letters above; the first is the keyboard's micro sign.
    ('µ', "mu"),
    ('ϵ', "epsilon"),
    ('ϑ', "theta"),
    ('ϕ', "phi"),
];

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

pub(super) fn is_greek(letter: char) -> bool {
    !letter.is_ascii() && GREEK.iter().any(|entry| entry.0 == letter)
}

pub(super) fn is_subscript(character: char) -> bool {
    ('₀'..='₉').contains(&character)
}

/// The Greek letter that is spelt at the start of `key`, and the rest.
pub(super) fn split_greek(key: &str) -> Option<(char, &str)> {
    GREEK.iter().find_map(|(letter, word)| Some((*letter, key.strip_prefix(word)?)))
}

/// The spelling that scenarios use: Greek letters as words, and no underscore before an index.
pub fn key(name: &str) -> String {
    let mut key = String::with_capacity(name.len());
    for character in name.trim().chars().filter(|character| !"\\{}".contains(*character)) {
        let digit = SUBSCRIPTS.chars().zip('0'..='9').find(|pair| pair.0 == character || pair.1 == character);
        match (digit, GREEK.iter().find(|entry| entry.0 == character)) {
            (Some((_, digit)), _) => {
                key.truncate(key.trim_end_matches('_').len());
                key.push(digit);
            }
            (_, Some((_, word))) => key.push_str(word),
            _ => key.push(character),
        }
    }
    key
}

/// The spelling for the page: `lambda1` as `λ₁`.
pub fn symbol(key: &str) -> String {
    let stem = key.trim_end_matches(|character: char| character.is_ascii_digit());
    let index = key[stem.len()..].bytes().filter_map(|digit| SUBSCRIPTS.chars().nth(usize::from(digit - b'0')));
    match split_greek(stem) {
        Some((letter, rest)) if rest.is_empty() || rest.starts_with('_') => {
            std::iter::once(letter).chain(rest.chars()).chain(index).collect()
        }
        _ => stem.chars().chain(index).collect(),
    }
}

/// Whether a key is one letter, Latin or Greek, with or without an index.
pub(crate) fn is_letter(key: &str) -> bool {
    symbol(key).chars().filter(|&character| !is_subscript(character)).count() == 1
}
