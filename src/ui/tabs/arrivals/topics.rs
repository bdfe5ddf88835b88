//! What each topic of the Arrivals tab calls its numbers and its plots.

/// A number's key, name, symbol and meaning.
type Number = [&'static str; 4];

pub(super) struct Page {
    pub key: &'static str,
    pub title: &'static str,
    pub numbers: [Number; 4],
    /// Each plot's id and title.
    pub plots: [(&'static str, &'static str); 4],
}

pub(super) static PAGES: [Page; 5] = [
    Page {
        key: "exponential",
        title: "Exponential",
        numbers: [
            [
                "mean",
                "Time left, exponential",
                "1/λ",
                "The mean time left, however long an exponential time has already lasted.",
            ],
            [
                "left",
                "Time left, other shape",
                "",
                "The mean time left of the other shape, once it has lasted the time already waited.",
            ],
            [
                "first_rate",
                "Rate of the first to ring",
                "Σλᵢ",
                "The least of independent exponential times is exponential at this rate.",
            ],
            ["wins", "Chance that clock 1 wins", "λ/Σλᵢ", "It does not depend on when the race ends."],
        ],
        plots: [("memory", "No memory"), ("left", "Time left"), ("race", "A race of clocks"), ("winner", "Who wins")],
    },
    Page {
        key: "poisson",
        title: "Poisson",
        numbers: [
            [
                "count",
                "Mean count",
                "λT",
                "The mean number of stream 1’s events in the window, which is also its variance.",
            ],
            ["none", "Chance of no event", "exp(−λT)", "The chance that stream 1 has no event in the window."],
            ["merged", "Merged rate", "λ + λ₂", "The rate of both streams together."],
            ["kept", "Thinned rate", "pλ", "The rate of the events of stream 1 that are kept."],
        ],
        plots: [
            ("events", "Events in time"),
            ("count", "Count in a window"),
            ("merging", "Merging"),
            ("thinning", "Thinning"),
        ],
    },
    Page {
        key: "renewal",
        title: "Renewal",
        numbers: [
            [
                "m",
                "Mean count",
                "m(T)",
                "The mean number of events by the end of the window, from the renewal equation.",
            ],
            [
                "scv",
                "Variability",
                "c²",
                "An interval’s variance over the square of its mean: 0 if fixed, 1 if exponential.",
            ],
            [
                "inspected",
                "Inspected interval",
                "E[X²]/E[X]",
                "The mean length of the interval that covers a time chosen at random.",
            ],
            ["residual", "Mean wait", "E[X²]/2E[X]", "The mean wait of someone who turns up at a random time."],
        ],
        plots: [
            ("renewal", "Renewal function"),
            ("rate", "Elementary theorem"),
            ("blackwell", "Blackwell’s theorem"),
            ("inspection", "Inspection paradox"),
        ],
    },
    Page {
        key: "rewards",
        title: "Rewards",
        numbers: [
            ["reward", "Mean reward", "E[R]", "What one interval earns on average."],
            ["interval", "Mean interval", "E[X]", "The mean time between events, 1/λ."],
            ["reward_rate", "Long-run reward rate", "E[R]/E[X]", "What is earned per unit of time, in the long run."],
            ["age", "Mean age", "E[X²]/2E[X]", "The long-run mean of the time since the last event."],
        ],
        plots: [
            ("earned", "Reward so far"),
            ("earning", "Reward theorem"),
            ("age", "Age of the interval"),
            ("reward-rate", "Reward rate against λ"),
        ],
    },
    Page {
        key: "returns",
        title: "Returns of a chain",
        numbers: [
            [
                "return_time",
                "Mean return time",
                "mᵢ",
                "The mean time from one visit to the next, from first-passage times.",
            ],
            [
                "stay",
                "Mean stay",
                "",
                "How long a visit lasts: one step in discrete time, and 1/qᵢ in continuous time.",
            ],
            [
                "ratio",
                "Stay over return time",
                "",
                "The long-run share of time in the state, by the renewal–reward theorem.",
            ],
            ["pi", "Stationary share", "πᵢ", "The same share, from the balance equations of the state’s class."],
        ],
        plots: [
            ("path", "Returns along a path"),
            ("returns", "Rate of returns"),
            ("return-times", "Time between returns"),
            ("shares", "π from return times"),
        ],
    },
];
