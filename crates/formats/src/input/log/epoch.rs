//! What plain numbers mean in a column of times: Unix times, a spreadsheet's days, or digits such as `0830`.

use models::log::{DAY, HOUR};

use super::cell::{Dates, Face, Number, Stamp, UNIX_EPOCH, without_dust};
use super::vocabulary::Name;
use super::{commonest, median, share};

/// From 1990 to 2050, as a spreadsheet counts days.
pub(super) const SERIALS: std::ops::Range<f64> = 32_874.0..55_000.0;
/// From 1989 to 2103.
const UNIX_SECONDS: std::ops::Range<f64> = 6e8..4.2e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Epoch {
    Plain,
    Unix,
    Serial,
    DayFraction,
    /// `20260317230028`, or fewer of its digits.
    Compact,
    Hours,
    Hhmm,
    Hhmmss,
    HourPointMinute,
}

pub(super) const EPOCHS: [(Epoch, &str); 9] = [
    (Epoch::Plain, "plain numbers"),
    (Epoch::Unix, "Unix times"),
    (Epoch::Serial, "a spreadsheet’s dates"),
    (Epoch::DayFraction, "fractions of a day"),
    (Epoch::Compact, "dates like 20260317083000"),
    (Epoch::Hours, "hours of the day"),
    (Epoch::Hhmm, "clock times like 830"),
    (Epoch::Hhmmss, "clock times like 83000"),
    (Epoch::HourPointMinute, "clock times like 8.30"),
];

impl Epoch {
    /// `unit` is the one that the heading names.
    pub fn guess(numbers: &[&Number], name: &Name, unit: Option<f64>) -> Self {
        let given = || numbers.iter().filter(|number| number.value > 0.0);
        let mostly = |test: &dyn Fn(&Number) -> bool| share(given().map(|number| test(number))) >= 0.9;
        let fits = |epoch: Self| numbers.iter().all(|number| epoch.stamp(number).is_some());
        let middle = median(given().map(|number| number.value));
        let is_short_date = middle < 1e6 && name.is_day() && mostly(&|number| number.whole > 10_000);
        if mostly(&|number| Self::Compact.stamp(number).is_some()) && (middle > 1e7 || is_short_date) && unit.is_none()
        {
            // A spreadsheet's 50101 is also 1 January 2005.
            if !SERIALS.contains(&middle) {
                return Self::Compact;
            }
        }
        if mostly(&|number| {
            ticks(number).is_some_and(|ticks| unit.is_none_or(|unit| (unit * ticks as f64).round() == 1.0))
        }) {
            return Self::Unix;
        }
        if unit.is_some_and(|unit| unit < DAY) && !name.has("hhmm hhmmss mm") {
            let is_clock = unit == Some(HOUR) && name.has("hour hr stunde") && fits(Self::Hours);
            return if is_clock { Self::Hours } else { Self::Plain };
        }
        if mostly(&|number| SERIALS.contains(&number.value)) {
            let is_fine = numbers.iter().any(|number| number.decimals >= 5);
            let step = median(given().zip(given().skip(1)).map(|(a, b)| (b.value - a.value).abs()));
            if name.is_day() || are_days(numbers) || (is_fine && (40_000.0..50_000.0).contains(&middle) && step < 0.05)
            {
                return Self::Serial;
            }
        }
        if mostly(&|number| number.value < 2.0) && are_days(numbers) {
            return Self::DayFraction;
        }
        let is_packed = |&epoch: &Self| fits(epoch) && looks_packed(epoch, numbers, name);
        let by_hour = (name.has("heure hora") && fits(Self::Hours)).then_some(Self::Hours);
        [Self::Hhmm, Self::Hhmmss, Self::HourPointMinute].into_iter().find(is_packed).or(by_hour).unwrap_or(Self::Plain)
    }

    pub fn has_dates(self) -> bool {
        matches!(self, Self::Unix | Self::Serial | Self::Compact)
    }

    /// `None` for plain numbers, and for those that cannot be of this sort.
    pub fn stamp(self, number: &Number) -> Option<Stamp> {
        let Number { value, whole, fraction, .. } = *number;
        let clock = |hours: u64, minutes: u64, seconds: u64| {
            (hours <= 24 && minutes < 60 && seconds < 60).then(|| (3600 * hours + 60 * minutes + seconds) as f64)
        };
        let packed = |digits: u64| clock(digits / 10_000, digits / 100 % 100, digits % 100);
        let exact = |seconds: f64| (seconds * 1e9).round() / 1e9;
        match self {
            _ if value < 0.0 => None,
            Self::Plain => None,
            Self::Unix => {
                let ticks = ticks(number)?;
                let (day, rest) = (whole / (86_400 * ticks), whole % (86_400 * ticks));
                // A workbook's number holds a Unix time to a quarter of a microsecond.
                let fraction = if number.decimals >= 12 { (fraction * 1e6).round() / 1e6 } else { fraction };
                Some(Stamp::on(UNIX_EPOCH + day as i32, exact((rest as f64 + fraction) / ticks as f64)))
            }
            Self::Serial => Stamp::from_serial(value, slack(number)).filter(|_| value > 366.0),
            Self::DayFraction => (value < 366.0).then(|| Stamp::at(without_dust(value, slack(number) * DAY))),
            Self::Compact => {
                let (date, time) = match whole {
                    ..100_000_000 => {
                        let day = Dates::of_digits(whole).filter(|_| fraction == 0.0)?;
                        return Some(Stamp { face: Face::None, ..Stamp::on(day, 0.0) });
                    }
                    100_000_000..10_000_000_000 => (whole / 100, packed(whole % 100 * 10_000)?),
                    10_000_000_000..1_000_000_000_000 => (whole / 10_000, packed(whole % 10_000 * 100)?),
                    1_000_000_000_000..100_000_000_000_000 => {
                        (whole / 1_000_000, packed(whole % 1_000_000)? + fraction)
                    }
                    _ => (whole / 1_000_000_000, packed(whole / 1000 % 1_000_000)? + (whole % 1000) as f64 / 1e3),
                };
                Some(Stamp::on(
                    Dates::of_digits(date).filter(|_| (19_800_000..20_600_000).contains(&date))?,
                    exact(time),
                ))
            }
            Self::Hours => (value <= 24.0).then(|| Stamp::at(exact(value * HOUR))),
            Self::Hhmm => clock(whole / 100, whole % 100, 0).filter(|_| fraction == 0.0).map(Stamp::at),
            Self::Hhmmss => packed(whole).map(|seconds| Stamp::at(exact(seconds + fraction))),
            Self::HourPointMinute => {
                let minutes = fraction * 100.0;
                clock(whole, minutes.round() as u64, 0)
                    .filter(|_| (minutes - minutes.round()).abs() < 1e-6)
                    .map(Stamp::at)
            }
        }
    }
}

/// How many make a second, if the number is a Unix time.
fn ticks(number: &Number) -> Option<u64> {
    [1, 1_000, 1_000_000, 1_000_000_000]
        .into_iter()
        .find(|&ticks| UNIX_SECONDS.contains(&(number.value / ticks as f64)))
}

/// How far rounding may have moved a number of days, though never by more than half a second.
pub(super) fn slack(number: &Number) -> f64 {
    (1.01 * number.slack()).min(0.5 / DAY)
}

/// Whether the numbers, taken as days, come to whole seconds or minutes more often than chance would have it.
fn are_days(numbers: &[&Number]) -> bool {
    let decimals = numbers.iter().map(|number| number.decimals).max().unwrap_or(0);
    let slack = (0.51 * DAY / 10f64.powi(decimals.into())).max(1e-4);
    let seconds = || numbers.iter().map(|number| number.fraction * DAY).filter(|&seconds| seconds > 0.0);
    let near =
        |step: f64| share(seconds().map(|seconds| (seconds - step * (seconds / step).round()).abs() <= slack)) >= 0.95;
    let are_whole = |step: f64| {
        let is_telling = (2.0 * slack / step).powi(seconds().count() as i32) < 1e-4 && 4.0 * slack < step;
        is_telling && near(step)
    };
    // Whole seconds that are written as minutes or hours do that too, but in steps of 24.
    (are_whole(1.0) || are_whole(60.0)) && !near(24.0)
}

/// Whether no digits stand for 60 or more, where some would among plain numbers.
fn looks_packed(epoch: Epoch, numbers: &[&Number], name: &Name) -> bool {
    let (scale, least, pattern) = match epoch {
        Epoch::Hhmm => (1.0, 100.0, "hhmm"),
        Epoch::Hhmmss => (1.0, 10_000.0, "hhmmss"),
        _ => (100.0, 100.0, "hh"),
    };
    let mut digits: Vec<f64> = numbers.iter().map(|number| (number.value * scale).round()).collect();
    digits.sort_unstable_by(f64::total_cmp);
    digits.dedup();
    let mut endings: Vec<u64> = digits.iter().map(|&digits| digits as u64 % 100).collect();
    endings.sort_unstable();
    endings.dedup();
    let (Some(first), Some(last)) = (digits.first(), digits.last()) else { return false };
    let steps: Vec<f64> = digits.windows(2).map(|pair| pair[1] - pair[0]).collect();
    // 800, 830, 900 step evenly only on a clock.
    let on_clock = commonest(steps.iter().map(|step| step % 40.0 + if step % 40.0 == 0.0 { 40.0 } else { 0.0 }));
    let is_even = on_clock.is_some_and(|step| {
        steps.contains(&step)
            && steps.contains(&(step + 40.0))
            && share(steps.iter().map(|&it| it == step || it == step + 40.0)) > 0.9
    });
    let is_padded = numbers.iter().any(|number| number.is_padded);
    let is_telling = is_padded
        || (is_even && steps.len() > 3)
        || (endings.len() >= 10 && digits.len() >= 20 && last - first > 100.0);
    name.has(pattern) || (is_telling && *last >= least && (epoch != Epoch::HourPointMinute || endings.len() > 1))
}
