//! The one table of a queue's measures. The strip, the sweep and the comparisons all read it.

use serde::{Deserialize, Serialize};

/// A queue's long-run measures. One that is infinite is `f64::INFINITY`; one that is unknown or undefined is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measures {
    /// Mean number in the system.
    #[serde(rename = "L")]
    pub l: f64,
    /// Mean number waiting.
    #[serde(rename = "Lq")]
    pub lq: f64,
    /// Mean time in the system, per admitted customer.
    #[serde(rename = "W")]
    pub w: f64,
    /// Mean wait, per admitted customer.
    #[serde(rename = "Wq")]
    pub wq: f64,
    /// Variance of the number in the system.
    pub var_n: f64,
    /// Share of arrivals turned away.
    pub p_block: f64,
    /// Share of admitted customers who find every server busy.
    pub p_wait: f64,
    /// Share of admitted customers who give up.
    pub p_abandon: f64,
    /// Services completed per unit of time.
    pub throughput: f64,
    /// Mean number of busy servers, over the number of servers.
    pub utilisation: f64,
}

impl Measures {
    #[doc(hidden)]
    pub const UNKNOWN: Self = Self {
        l: f64::NAN,
        lq: f64::NAN,
        w: f64::NAN,
        wq: f64::NAN,
        var_n: f64::NAN,
        p_block: f64::NAN,
        p_wait: f64::NAN,
        p_abandon: f64::NAN,
        throughput: f64::NAN,
        utilisation: f64::NAN,
    };

    /// Of a queue that grows without end.
    pub(crate) fn overloaded(throughput: f64) -> Self {
        let endless = f64::INFINITY;
        Self {
            l: endless,
            lq: endless,
            w: endless,
            wq: endless,
            var_n: endless,
            p_block: 0.0,
            p_wait: 1.0,
            p_abandon: 0.0,
            throughput,
            utilisation: 1.0,
        }
    }
}

/// Whose view of the number in the system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Observer {
    /// Time averages.
    Clock,
    /// What arrivals find, those turned away included.
    Arrival,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Measure {
    L,
    Lq,
    W,
    Wq,
    PWait,
    PBlock,
    PAbandon,
    Utilisation,
    Throughput,
    VarN,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dimension {
    Number,
    Share,
    Time,
    Rate,
}

pub struct About {
    /// Its key in a report, in a link and in `data-measure`.
    pub key: &'static str,
    pub name: &'static str,
    /// Empty where the name is all there is.
    pub symbol: &'static str,
    pub dimension: Dimension,
    pub meaning: &'static str,
}

impl Measure {
    pub const ALL: [Self; 10] = [
        Self::L,
        Self::Lq,
        Self::W,
        Self::Wq,
        Self::PWait,
        Self::PBlock,
        Self::PAbandon,
        Self::Utilisation,
        Self::Throughput,
        Self::VarN,
    ];

    pub fn about(self) -> About {
        use Dimension::{Number, Rate, Share, Time};
        let (key, name, symbol, dimension, meaning) = match self {
            Self::L => (
                "L",
                "In system",
                "L",
                Number,
                "The mean number of customers present, waiting or in service, averaged over time.",
            ),
            Self::Lq => (
                "Lq",
                "Waiting",
                "Lq",
                Number,
                "The mean number of customers waiting for a server, averaged over time.",
            ),
            Self::W => (
                "W",
                "Time in system",
                "W",
                Time,
                "The mean time from arrival to leaving, per admitted customer: L over the admitted rate (Little’s law).",
            ),
            Self::Wq => (
                "Wq",
                "Wait",
                "Wq",
                Time,
                "The mean time spent waiting, per admitted customer, counting those who do not wait at all.",
            ),
            Self::PWait => {
                ("p_wait", "P(wait)", "", Share, "The share of admitted customers who find every server busy.")
            }
            Self::PBlock => (
                "p_block",
                "P(turned away)",
                "",
                Share,
                "The share of arrivals who find the system full and are turned away: the blocking probability.",
            ),
            Self::PAbandon => (
                "p_abandon",
                "P(give up)",
                "",
                Share,
                "The share of admitted customers who run out of patience and leave while waiting.",
            ),
            Self::Utilisation => (
                "utilisation",
                "Utilisation",
                "",
                Share,
                "The share of time that a server is busy: the mean number of busy servers over s.",
            ),
            Self::Throughput => {
                ("throughput", "Throughput", "", Rate, "The number of services completed per unit of time.")
            }
            Self::VarN => (
                "var_n",
                "Variance of n",
                "",
                Number,
                "The variance of the number in the system: how widely it swings around L.",
            ),
        };
        About { key, name, symbol, dimension, meaning }
    }

    pub fn within(self, measures: &mut Measures) -> &mut f64 {
        match self {
            Self::L => &mut measures.l,
            Self::Lq => &mut measures.lq,
            Self::W => &mut measures.w,
            Self::Wq => &mut measures.wq,
            Self::PWait => &mut measures.p_wait,
            Self::PBlock => &mut measures.p_block,
            Self::PAbandon => &mut measures.p_abandon,
            Self::Utilisation => &mut measures.utilisation,
            Self::Throughput => &mut measures.throughput,
            Self::VarN => &mut measures.var_n,
        }
    }

    pub fn of(self, measures: &Measures) -> f64 {
        *self.within(&mut measures.clone())
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|measure| measure.about().key == key)
    }

    /// The symbol, or the name where there is none.
    pub fn short(self) -> &'static str {
        let About { name, symbol, .. } = self.about();
        if symbol.is_empty() { name } else { symbol }
    }

    /// The name with the symbol beside it.
    pub fn long(self) -> String {
        let About { name, symbol, .. } = self.about();
        format!("{name} {symbol}").trim_end().to_owned()
    }
}
