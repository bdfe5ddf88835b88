//! The formulas of queues whose number in the system is a birth–death process.

use models::queue::{Discipline, Queue};

use super::worksheet::Worksheet;

/// What the formulas' form depends on.
struct Case {
    servers: f64,
    last: f64,
    /// The symbol for the last state.
    top: &'static str,
    finite_sources: bool,
    impatient: bool,
    /// Whether arrivals are ever turned away.
    blocks: bool,
    critical: bool,
}

impl Case {
    fn of(queue: &Queue) -> Self {
        let count = |count: Option<usize>| count.map_or(f64::INFINITY, |count| count as f64);
        let blocks = count(queue.capacity) < count(queue.population);
        Self {
            servers: count(queue.servers),
            last: count(queue.last_state()),
            top: if blocks { "K" } else { queue.population.map_or("inf", |_| "N") },
            finite_sources: queue.population.is_some(),
            impatient: queue.theta > 0.0,
            blocks,
            critical: (queue.load() - 1.0).abs() < 1e-12,
        }
    }

    fn queues(&self) -> bool {
        self.last > self.servers
    }

    /// Whether the states beyond s form a geometric series.
    fn is_geometric(&self) -> bool {
        self.queues() && !self.finite_sources && !self.impatient
    }

    /// Whether this is M/M/s, with no limit and no impatience.
    fn is_plain(&self) -> bool {
        self.is_geometric() && !self.blocks
    }

    fn is_single(&self) -> bool {
        self.is_geometric() && self.servers == 1.0
    }

    /// The birth rate, given the formula for the number of idle sources.
    fn birth(&self, idle: &str) -> String {
        if self.finite_sources { format!("({idle}) * lambda") } else { "lambda".into() }
    }

    /// The death rate beyond s, given the formula for the number waiting.
    fn full_death(&self, waiting: &str) -> String {
        let service = if self.servers == 1.0 { "mu" } else { "s * mu" };
        if self.impatient { format!("({service} + {waiting} * theta)") } else { service.into() }
    }

    /// πₙ/π₀ for n ≤ s.
    fn weight(&self, n: &str) -> String {
        if self.finite_sources { format!("choose(N, {n}) * a^{n}") } else { format!("(a^{n} / {n}!)") }
    }

    /// πₙ/πₛ for n ≥ s.
    fn queue_weight(&self) -> String {
        match (self.finite_sources, self.impatient) {
            (false, false) => "rho^(n - s)".into(),
            (true, false) => "((N - s)! / (N - n)!) * (a / s)^(n - s)".into(),
            _ => format!("prod(j, 1, n - s, {} / {})", self.birth("N - s - j + 1"), self.full_death("j")),
        }
    }

    /// The states from `low` to the last, in words.
    fn range_from(&self, low: &str, sign: char) -> String {
        if self.last.is_finite() { format!("{low} n {sign} {}", self.top) } else { format!("{low} n") }
    }
}

pub(super) fn write_balance(worksheet: &mut Worksheet, queue: &Queue) {
    let case = Case::of(queue);
    let (from_below, onward) = (case.birth("N - n + 1"), case.birth("N - n"));
    let first_birth = case.birth("N");
    worksheet.section("Balance equations: the flow out equals the flow in");
    worksheet.write("State 0", &format!("{first_birth} * pi[0] = mu * pi[1]"));
    let serving_end = case.servers.min(case.last);
    let near_the_mass = worksheet.value("L", None).unwrap_or(1.0).round().min(1e9);
    if serving_end > 1.0 {
        let states = if case.servers <= case.last && case.servers.is_finite() {
            "0 < n < s".into()
        } else {
            case.range_from("0 <", '<')
        };
        let balance = format!("({onward} + n * mu) * pi[n] = {from_below} * pi[n - 1] + (n + 1) * mu * pi[n + 1]");
        worksheet.example(&format!("States {states}"), ("n", near_the_mass.clamp(1.0, serving_end - 1.0)), &balance);
    }
    let death = if case.queues() { case.full_death("(n - s)") } else { "n * mu".into() };
    if case.queues() {
        let from_above = case.full_death("(n + 1 - s)");
        let balance = format!("({onward} + {death}) * pi[n] = {from_below} * pi[n - 1] + {from_above} * pi[n + 1]");
        let state = near_the_mass.clamp(case.servers, case.last - 1.0);
        worksheet.example(&format!("States {}", case.range_from("s ≤", '<')), ("n", state), &balance);
    }
    if case.last.is_finite() {
        worksheet.example("The last state", ("n", case.last), &format!("{death} * pi[n] = {from_below} * pi[n - 1]"));
    }
}

pub(super) fn write_distribution(worksheet: &mut Worksheet, queue: &Queue) {
    let case = Case::of(queue);
    worksheet.section("The distribution");
    let (weight, at_s, top) = (case.weight("n"), case.weight("s"), case.top);
    let empty = match (case.is_geometric(), case.blocks) {
        (true, false) if case.is_single() => "1 - rho".into(),
        (true, true) if case.is_single() && case.critical => "1 / (K + 1)".into(),
        (true, true) if case.is_single() => "(1 - rho) / (1 - rho^(K + 1))".into(),
        (true, blocks) => {
            let series = match (blocks, case.critical) {
                (false, _) => "(1 / (1 - rho))",
                (true, true) => "(K - s + 1)",
                (true, false) => "((1 - rho^(K - s + 1)) / (1 - rho))",
            };
            format!("(sum(n, 0, s - 1, {weight}) + {at_s} * {series})^(-1)")
        }
        _ if case.queues() => {
            format!("(sum(n, 0, s - 1, {weight}) + {at_s} * sum(n, s, {top}, {}))^(-1)", case.queue_weight())
        }
        (_, true) => format!("sum(n, 0, K, {weight})^(-1)"),
        _ if case.finite_sources => "(1 + a)^(-N)".into(),
        _ => "exp(-a)".into(),
    };
    worksheet.write("Empty, from the sum being 1", &format!("pi[0] = {empty}"));
    if case.is_single() {
        worksheet.example("Each state", ("n", 2.0), "pi[n] = pi[0] * rho^n");
    } else if case.queues() {
        worksheet.example("States n ≤ s", ("n", case.servers), &format!("pi[n] = pi[0] * {weight}"));
        let state = (case.servers + 2.0).min(case.last);
        worksheet.example("States n ≥ s", ("n", state), &format!("pi[n] = pi[s] * {}", case.queue_weight()));
    } else {
        worksheet.example("Each state", ("n", case.last.min(2.0)), &format!("pi[n] = pi[0] * {weight}"));
    }
}

pub(super) fn write_measures(worksheet: &mut Worksheet, queue: &Queue) {
    let case = Case::of(queue);
    let top = case.top;
    worksheet.section("The measures");
    if case.finite_sources {
        worksheet.write("Mean number in the system", &format!("L = sum(n, 1, {top}, n * pi[n])"));
    }
    let admitted = write_admission(worksheet, &case);
    if case.queues() {
        write_queueing(worksheet, &case, admitted);
    }
    let served = if case.impatient && case.queues() {
        worksheet.write("Share who give up", &format!("P_abandon = theta * L_q / {admitted}"));
        format!("{admitted} * (1 - P_abandon)")
    } else {
        admitted.into()
    };
    worksheet.write("Throughput", &format!("X = {served}"));
    if case.servers.is_finite() {
        worksheet.write("Utilisation", "U = X / (s * mu)");
    }
    if !case.finite_sources {
        worksheet.write("Mean number in the system", if case.queues() { "L = L_q + X / mu" } else { "L = X / mu" });
    }
    worksheet.write("Mean time in the system, by Little’s law", &format!("W = L / {admitted}"));
    let variance = match (case.is_plain() && case.is_single(), case.last.is_infinite() && !case.queues()) {
        (true, _) => "rho / (1 - rho)^2".into(),
        (_, true) => "a".into(),
        _ => format!("sum(n, 0, {top}, (n - L)^2 * pi[n])"),
    };
    worksheet.write("Variance of the number in the system", &format!("VarN = {variance}"));
    if queue.discipline == Discipline::Fcfs && case.is_geometric() {
        write_tails(worksheet, &case);
    }
}

/// Returns the symbol for the admitted rate.
fn write_admission(worksheet: &mut Worksheet, case: &Case) -> &'static str {
    if case.blocks {
        let (label, share) = match (case.finite_sources, case.queues()) {
            (true, _) => ("Share turned away: arrivals come from idle sources", "(N - K) * pi[K] / (N - L)"),
            (false, true) => ("Share turned away: arrivals see time averages", "pi[K]"),
            (false, false) => ("Share turned away: Erlang B", "(a^s / s!) / sum(n, 0, s, a^n / n!)"),
        };
        worksheet.write(label, &format!("P_block = {share}"));
    }
    if !case.blocks && !case.finite_sources {
        return "lambda";
    }
    let kept = if case.blocks { " * (1 - P_block)" } else { "" };
    worksheet.write("Rate of admitted arrivals", &format!("lambda_e = {}{kept}", case.birth("N - L")));
    "lambda_e"
}

fn write_queueing(worksheet: &mut Worksheet, case: &Case, admitted: &str) {
    let top = case.top;
    let (label, must_wait) = match (case.finite_sources, case.blocks) {
        _ if case.is_plain() && case.is_single() => ("Share who wait", "rho".into()),
        _ if case.is_plain() => ("Share who wait: Erlang C", "pi[s] / (1 - rho)".into()),
        (true, _) => ("Share who wait", format!("(lambda / lambda_e) * sum(n, s, {top} - 1, (N - n) * pi[n])")),
        (false, true) => ("Share who wait", "(1 / (1 - pi[K])) * sum(n, s, K - 1, pi[n])".into()),
        (false, false) => ("Share who wait", "sum(n, s, inf, pi[n])".into()),
    };
    worksheet.write(label, &format!("P_wait = {must_wait}"));
    let waiting = if case.is_plain() {
        "P_wait * (rho / (1 - rho))".into()
    } else {
        format!("sum(n, s + 1, {top}, (n - s) * pi[n])")
    };
    worksheet.write("Mean number waiting", &format!("L_q = {waiting}"));
    worksheet.write("Mean wait, by Little’s law", &format!("W_q = L_q / {admitted}"));
}

fn write_tails(worksheet: &mut Worksheet, case: &Case) {
    let tail = if case.blocks {
        "sum(n, s, K - 1, (pi[n] / (1 - pi[K])) * sum(j, 0, n - s, ((s * mu * t)^j / j!) * exp(-s * mu * t)))"
    } else {
        "P_wait * exp(-(s * mu - lambda) * t)"
    };
    worksheet.example("Waiting longer than t", worksheet.time_near("W"), &format!("waits(t) = {tail}"));
    if case.is_single() && !case.blocks {
        worksheet.example("Staying longer than t", worksheet.time_near("W"), "stays(t) = exp(-(mu - lambda) * t)");
    }
}
