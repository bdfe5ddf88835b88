//! Chains to start from, one for each idea.

/// Each example's name and link.
pub const PRESETS: &[(&str, &str)] = &[
    (
        "Ergodic: wear and repair",
        "model=ctmc&matrix=,α,β;,,γ;μ,,&labels=good,worn,broken&params.alpha=1&params.beta=0.2&params.gamma=2&params.mu=3",
    ),
    ("Two states: up and down", "model=ctmc&matrix=,λ;μ,&labels=up,down&params.lambda=1&params.mu=4"),
    ("Discrete time: weather", "model=dtmc&matrix=,p,1/4;1/2,,1/2;1/4,1/4,&labels=rain,fine,snow&params.p=0.25"),
    ("Reversible: M/M/2/4", "model=ctmc&matrix=,λ,,,;μ,,λ,,;,2μ,,λ,;,,2μ,,λ;,,,2μ,&params.lambda=3&params.mu=2"),
    ("Not reversible: a cycle", "model=ctmc&matrix=,a,,b;b,,a,;,b,,a;a,,b,&params.a=3&params.b=0.5&view.arcs=flows"),
    ("Periodic: Ehrenfest urn", "model=dtmc&matrix=,1,,,;1/4,,3/4,,;,1/2,,1/2,;,,3/4,,1/4;,,,1,"),
    (
        "Absorbing: gambler’s ruin",
        "model=dtmc&matrix=,,,,;1-p,,p,,;,1-p,,p,;,,1-p,,p;,,,,&labels=broke,1,2,3,rich&params.p=0.4&view.start=2",
    ),
    (
        "Reducible: two endings",
        "model=ctmc&matrix=,,,,;a,,2,,;,1,,b,;,,,,1;,,,4,&labels=fail,try,fix,run,rest&params.a=1&params.b=1&view.start=1",
    ),
    ("Jump chain: brief visits", "model=ctmc&matrix=,1,;r,,r;,2,&labels=home,road,work&params.r=8&view.panel=jumps"),
    (
        "First passage: three heads running",
        "model=dtmc&matrix=,p,,;1-p,,p,;1-p,,,p;1-p,,,&labels=none,H,HH,HHH&params.p=0.5&view.panel=passage",
    ),
    (
        "Rewards: what a customer is worth",
        "model=dtmc&matrix=,p,1/4;,,q;,,&labels=trial,paying,gone&params.p=0.5&params.q=0.1&reward=[-5,40,0]\
         &discount=3.5%25&view.panel=rewards",
    ),
    ("Stiff: nearly decomposable", "model=ctmc&matrix=,1,,;2,,ε,;,,,3;3ε,,1,&labels=a,b,c,d&params.epsilon=0.00001"),
];
