//! The formulas of queues with general times, and of classes of customers.

use models::distribution::Shape;
use models::queue::{Discipline, Queue};
use numerics::work::Work;
use solvers::queue::{Summary, Textbook, markovian};
use solvers::report::Method;

use super::worksheet::Worksheet;

pub(super) fn write(worksheet: &mut Worksheet, queue: &Queue, summary: Option<&Summary>, textbook: Option<Textbook>) {
    let second_moment = class_moments(queue).map(|(share, _, second)| share * second).sum::<f64>();
    let (arrival, service) = (queue.arrival.scv(), second_moment / queue.mean_service().powi(2) - 1.0);
    // Rounding must not turn a fixed time's variability negative.
    let service = if queue.has_one_mean() { queue.service.scv() } else { service };
    worksheet.set_all(&[("ca2", arrival), ("VarA", arrival / queue.lambda.powi(2))]);
    worksheet.set_all(&[("cs2", service), ("VarS", service * queue.mean_service().powi(2))]);
    let is_open = queue.serves_all();
    let ignores_sizes = matches!(queue.discipline, Discipline::Fcfs | Discipline::Lcfs | Discipline::Siro);
    let is_exact = summary.is_some_and(|summary| summary.method == Method::Exact);
    let has_one_server = is_open && queue.servers == Some(1);
    match summary {
        _ if is_exact && has_one_server && queue.arrival.is_exponential() && ignores_sizes => {
            write_poisson_arrivals(worksheet, queue)
        }
        _ if is_exact && has_one_server && queue.arrival.is_exponential() && shares_the_server(queue) => {
            worksheet.section("Only the mean service time matters");
            worksheet.example("Each state", ("n", 2.0), "pi[n] = (1 - rho) * rho^n");
            worksheet.write("Mean wait: the time beyond the service itself", "W_q = rho / (mu * (1 - rho))");
        }
        _ if is_exact
            && is_open
            && queue.servers.is_some()
            && queue.service.is_exponential()
            && ignores_sizes
            && queue.classes.is_empty() =>
        {
            write_exponential_service(worksheet, queue);
        }
        Some(_) if has_priority_formulas(queue) => {}
        Some(summary) => worksheet.notes.push(format!(
            "The mean wait has no short formula here. Its method: {} ({}).",
            summary.method_name,
            summary.method.word()
        )),
        None => worksheet
            .notes
            .push("Only simulation gives this model’s measures. These relations between them still hold.".into()),
    }
    write_conservation(worksheet, queue);
    if let Some(textbook) = textbook {
        // From here on, the lines' values are the textbook's figures, not the wait.
        worksheet.set("W_q", textbook.approximation.wq);
        write_approximation(worksheet, queue);
    }
    if let Some(bound) = summary.and_then(|summary| summary.wq_bound).filter(|_| has_one_server) {
        worksheet.set("W_q", bound);
        worksheet.write(
            "Kingman’s bound, from the two squared coefficients of variation",
            "W_q < (ca2 + rho^2 * cs2) / (2 * lambda * (1 - rho))",
        );
    }
}

fn shares_the_server(queue: &Queue) -> bool {
    matches!(queue.discipline, Discipline::ProcessorSharing | Discipline::LcfsPreemptive)
}

fn has_priority_formulas(queue: &Queue) -> bool {
    let is_static = matches!(queue.discipline, Discipline::Priority | Discipline::PriorityPreemptive);
    is_static
        && !queue.classes.is_empty()
        && queue.serves_all()
        && queue.servers == Some(1)
        && queue.arrival.is_exponential()
}

/// Each class's share, service rate and second moment of the service time.
fn class_moments(queue: &Queue) -> impl Iterator<Item = (f64, f64, f64)> {
    let classes = queue.classes.iter().map(|class| (class.share, class.mu.unwrap_or(queue.mu)));
    let second = 1.0 + queue.service.scv();
    classes
        .chain(queue.classes.is_empty().then_some((1.0, queue.mu)))
        .map(move |(share, mu)| (share, mu, second / (mu * mu)))
}

/// M/G/1.
fn write_poisson_arrivals(worksheet: &mut Worksheet, queue: &Queue) {
    worksheet.section("Balance equations, at departures");
    worksheet.write(
        "αⱼ is the chance of j arrivals during one service",
        "pi[n] = pi[0] * alpha[n] + sum(i, 1, n + 1, pi[i] * alpha[n + 1 - i])",
    );
    worksheet.write("Empty", "pi[0] = 1 - rho");
    worksheet.section("Pollaczek–Khinchine");
    worksheet.write("Variability of service", "cs2 = VarS * mu^2");
    worksheet.define("Second moment of the service time, S", "ES2 = (1 + cs2) / mu^2");
    worksheet.write("Mean wait", "W_q = lambda * ES2 / (2 * (1 - rho))");
    worksheet.write("Share who wait", "P_wait = rho");
    worksheet.write("Mean busy period", "B = 1 / (mu * (1 - rho))");
    let third = class_moments(queue).map(|(share, mu, _)| share * queue.service.moment(3) / mu.powi(3)).sum();
    worksheet.set("ES3", third);
    let variance = match queue.discipline {
        Discipline::Fcfs => "VarW = W_q^2 + lambda * ES3 / (3 * (1 - rho))",
        Discipline::Lcfs => "VarW = (1 / (1 - rho)) * (2 * W_q^2 + lambda * ES3 / (3 * (1 - rho))) - W_q^2",
        _ => "VarW = (2 / (2 - rho)) * (2 * W_q^2 + lambda * ES3 / (3 * (1 - rho))) - W_q^2",
    };
    if worksheet.value("W_q", None).is_some_and(f64::is_finite) {
        worksheet.write("Variance of the wait", variance);
    }
}

/// GI/M/s.
fn write_exponential_service(worksheet: &mut Worksheet, queue: &Queue) {
    let known = |name| worksheet.value(name, None).unwrap_or(f64::NAN);
    let (sigma, is_single) = match queue.servers {
        Some(1) => (known("P_wait"), true),
        _ => (1.0 - known("P_wait") / (known("s") * known("mu") * known("W_q")), false),
    };
    let drain = if is_single { "mu * (1 - sigma)" } else { "s * mu * (1 - sigma)" };
    worksheet.set("sigma", sigma);
    worksheet.section("The chain embedded at arrivals");
    let root = match queue.arrival {
        Shape::Deterministic => format!("exp(-{drain} / lambda)"),
        Shape::Gamma { k } => {
            worksheet.set("k", k);
            format!("(k * lambda / (k * lambda + {drain}))^k")
        }
        _ => format!("transform({drain})"),
    };
    worksheet.write("The root below 1 of the transform of the time between arrivals", &format!("sigma = {root}"));
    if is_single {
        worksheet.write("Share who wait", "P_wait = sigma");
        worksheet.example("States n ≥ 1", ("n", 2.0), "pi[n] = rho * (1 - sigma) * sigma^(n - 1)");
    }
    worksheet.write("Mean wait", &format!("W_q = P_wait / ({drain})"));
    if queue.discipline == Discipline::Fcfs {
        worksheet.example(
            "Waiting longer than t",
            worksheet.time_near("W"),
            &format!("waits(t) = P_wait * exp(-{drain} * t)"),
        );
    }
}

/// The two-moment approximations: the wait in M/M/s, scaled by the variability.
fn write_approximation(worksheet: &mut Worksheet, queue: &Queue) {
    worksheet.section("For comparison: from two moments alone");
    worksheet.write("Variability of arrivals", "ca2 = VarA * lambda^2");
    worksheet.write("Variability of service", "cs2 = VarS * mu^2");
    if queue.servers == Some(1) {
        let exponent = if queue.arrival.scv() <= 1.0 {
            "2 * (1 - rho) * (1 - ca2)^2 / (3 * rho * (ca2 + cs2))"
        } else {
            "(1 - rho) * (ca2 - 1) / (ca2 + 4 * cs2)"
        };
        worksheet.define("Correction for the arrivals", &format!("g = exp(-{exponent})"));
        worksheet.write("Mean wait: Krämer–Langenbach-Belz", "W_q ~ g * ((ca2 + cs2) / 2) * (rho / (mu * (1 - rho)))");
        return;
    }
    let exponential = markovian::solve(&queue.pooled(), &Work::full());
    worksheet.set("C", exponential.map_or(f64::NAN, |solution| solution.summary().measures.p_wait));
    worksheet.write("Erlang C", "C = (1 + (1 - rho) * (s! / a^s) * sum(n, 0, s - 1, a^n / n!))^(-1)");
    worksheet.write("Mean wait: Allen–Cunneen", "W_q ~ ((ca2 + cs2) / 2) * (C / (s * mu - lambda))");
}

/// What holds in every stable queue.
fn write_conservation(worksheet: &mut Worksheet, queue: &Queue) {
    worksheet.section("Little’s law and the flow");
    let arrivals = if queue.population.is_some() { "(N - L) * lambda" } else { "lambda" };
    let admitted = if queue.last_state().is_some() {
        worksheet.write("Rate of admitted arrivals", &format!("lambda_e = {arrivals} * (1 - P_block)"));
        "lambda_e"
    } else {
        "lambda"
    };
    worksheet.write("Mean number waiting", &format!("L_q = {admitted} * W_q"));
    if queue.theta > 0.0 {
        worksheet.write("Share who give up", "P_abandon = theta * W_q");
        worksheet.write("Throughput", &format!("X = {admitted} * (1 - P_abandon)"));
    } else {
        worksheet.write("Mean time in the system", "W = W_q + 1 / mu");
        worksheet.write("Throughput", &format!("X = {admitted}"));
    }
    worksheet.write("Mean number in the system", &format!("L = {admitted} * W"));
    if queue.servers.is_some() {
        worksheet.write("Utilisation", "U = (L - L_q) / s");
    }
}

/// Cobham's formula for static priorities at one server, and its preemptive form.
pub(super) fn write_classes(worksheet: &mut Worksheet, queue: &Queue, summary: Option<&Summary>) {
    let Some(summary) = summary.filter(|_| has_priority_formulas(queue)) else { return };
    worksheet.section("Priorities");
    worksheet.notes.push("σₖ is the load of classes 1 to k, and Rₖ is Σ λᵢ E(Sᵢ²)/2 over them: the service that an arrival finds still to be done.".into());
    let (mut load, mut residual) = (0.0, 0.0);
    for (k, (share, mu, second)) in (1..).zip(class_moments(queue)) {
        (load, residual) = (load + queue.lambda * share / mu, residual + queue.lambda * share * second / 2.0);
        worksheet.set_all(&[(&format!("sigma_{k}"), load), (&format!("R_{k}"), residual), (&format!("mu_{k}"), mu)]);
    }
    let classes = queue.classes.len();
    for (k, &time) in (1..).zip(&summary.class_w) {
        worksheet.set(&format!("W_{k}"), time);
        let ahead = if k == 1 { String::new() } else { format!("(1 - sigma_{}) * ", k - 1) };
        let formula = match queue.discipline {
            Discipline::Priority => format!("1 / mu_{k} + R_{classes} / ({ahead}(1 - sigma_{k}))"),
            _ => format!("1 / ({ahead}mu_{k}) + R_{k} / ({ahead}(1 - sigma_{k}))"),
        };
        worksheet.write(format!("Mean time in the system, class {k}"), &format!("W_{k} = {formula}"));
    }
}
