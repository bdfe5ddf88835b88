//! Processes to start from.

/// Each example's name and link.
pub const PRESETS: &[(&str, &str)] = &[
    ("Discouraged arrivals", "model=birth-death&birth=λ/(n+1)&death=μ&params.lambda=4&params.mu=1"),
    ("Pure birth (Poisson)", "model=birth-death&birth=λ&death=0&params.lambda=2"),
    ("Pure death", "model=birth-death&birth=0&death=nμ&params.mu=0.5&view.start=10"),
    ("Yule process", "model=birth-death&birth=nλ&death=0&params.lambda=1&view.start=1"),
    (
        "Linear growth with immigration",
        "model=birth-death&birth=nλ + a&death=nμ&params.lambda=0.7&params.a=2&params.mu=1",
    ),
    (
        "Machines working, one repairer",
        "model=birth-death&birth=μ&death=nλ&K=8&params.mu=2&params.lambda=0.5&view.start=8",
    ),
    ("M/M/s queue", "model=birth-death&birth=λ&death=min(n, s) μ&params.lambda=4&params.s=3&params.mu=1.7"),
    (
        "Extinction or growth",
        "model=birth-death&birth=nλ&death=nμ&params.lambda=1.25&params.mu=1&view.start=3&view.measure=absorption",
    ),
    ("Two modes", "model=birth-death&birth=a + b n²/(400 + n²)&death=n&params.a=1.5&params.b=42"),
    ("Explosion", "model=birth-death&birth=λ(n+1)²&death=0&params.lambda=1"),
];
