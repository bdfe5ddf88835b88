//! What was asked, of which queue, and how it was answered, for a reader who has not seen the model.

use models::distribution::Shape;
use models::queue::Discipline;
use solvers::report::Method;
use solvers::sizing::{DecisionVariable, Goal, simulated_customers};

use super::SizeIt;
use super::numbers::{GIVEN, servers};
use super::terms::shrinkage_in_words;
use crate::format::{brief, duration, per, percent, trimmed, whole};

impl SizeIt {
    pub(super) fn situation(&self, method: Option<Method>) -> Vec<(String, String)> {
        let queue = &self.queue;
        let patience = match queue.theta {
            0.0 => "Nobody gives up, however long the wait.".into(),
            theta => format!("Those who wait give up after {} on average, at random.", self.time(1.0 / theta)),
        };
        let rows = [
            ("Question", Some(self.question())),
            ("Arrivals", Some(self.arrivals())),
            ("Service", Some(self.service())),
            ("Patience", Some(patience)),
            ("Servers", Some(self.staff())),
            ("Shrinkage", (self.shrinkage > 0.0).then(|| shrinkage_in_words(self.shrinkage))),
            ("Room", Some(self.room())),
            ("Method", method.map(|method| method_in_words(method, simulated_customers(queue)))),
        ];
        rows.into_iter().filter_map(|(heading, text)| Some((heading.to_owned(), text?))).collect()
    }

    fn time(&self, time: f64) -> String {
        duration(time, self.unit, 4)
    }

    fn question(&self) -> String {
        let (variable, target) = match self.goal {
            Goal::Meet(variable, target) => (variable, target),
            Goal::LeastCost(costs) => {
                let [server, waiting, loss] =
                    [costs.server, costs.waiting, costs.loss].map(|cost| trimmed(cost, GIVEN));
                let per = per(self.unit);
                return format!(
                    "How many servers cost least, if each costs {server} {per}, each waiting customer {waiting} {per}, \
                     and each lost customer {}?",
                    if costs.loss == 0.0 { "nothing" } else { &loss }
                );
            }
        };
        let condition = self.terms(target).condition(self.max_occupancy);
        let wanted = match variable {
            DecisionVariable::Servers => "How many servers are needed",
            DecisionVariable::Capacity => "How much room is needed",
            DecisionVariable::Lambda => "How many arrivals can be taken",
        };
        format!("{wanted} so that {condition}?")
    }

    fn at_present(&self, variable: DecisionVariable) -> &'static str {
        if self.goal.variable() == variable { " at present" } else { "" }
    }

    fn arrivals(&self) -> String {
        let (queue, (factor, unit)) = (&self.queue, self.arrival_unit());
        let present = self.at_present(DecisionVariable::Lambda);
        let pattern = match queue.arrival {
            Shape::Exponential => "at random".into(),
            Shape::Deterministic => "at even intervals".into(),
            ref shape => format!("with {} in the gaps", self.spread(shape, 1.0 / queue.lambda)),
        };
        match queue.population {
            None => format!("{} {} on average{present}, {pattern}.", trimmed(factor * queue.lambda, 4), per(unit)),
            Some(sources) => format!(
                "From a population of {}. Each comes back after {} on average{present}, {pattern}.",
                whole(sources),
                self.time(1.0 / queue.lambda)
            ),
        }
    }

    fn service(&self) -> String {
        let queue = &self.queue;
        let spread = match queue.pooled().service {
            Shape::Deterministic => return format!("Exactly {} each.", self.time(queue.mean_service())),
            Shape::Exponential => "many short services and a few long ones (exponential)".into(),
            shape => self.spread(&shape, queue.mean_service()),
        };
        let class = |(mean, share)| format!("{} need {}", percent(share), self.time(mean));
        let classes = match queue.class_means().map(class).collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => list,
            list => format!(" Of all arrivals, from the highest class down, {list}."),
        };
        format!("{} on average, with {spread}.{classes}", self.time(queue.mean_service()))
    }

    fn spread(&self, shape: &Shape, mean: f64) -> String {
        let kind = match shape {
            Shape::Gamma { .. } => " (gamma)",
            Shape::Lognormal { .. } => " (lognormal)",
            Shape::Weibull { .. } => " (Weibull)",
            Shape::Pareto { .. } => " (Pareto)",
            Shape::Uniform { .. } => " (uniform)",
            Shape::Empirical(_) => " (measured times)",
            _ => "",
        };
        match mean * shape.scv().sqrt() {
            f64::INFINITY => format!("an infinite standard deviation{kind}"),
            deviation => format!("a standard deviation of {}{kind}", duration(deviation, self.unit, 3)),
        }
    }

    fn staff(&self) -> String {
        let queue = &self.queue;
        let turn =
            (queue.discipline == Discipline::RoundRobin).then(|| format!(", in turns of {}", self.time(queue.quantum)));
        let work = queue
            .population
            .is_none()
            .then(|| format!(" The work that arrives would keep {} busy.", brief(queue.offered_load())));
        format!(
            "{}{}. {}{}.{}",
            queue.servers.map_or("Unlimited".into(), |count| servers(Some(count))),
            self.at_present(DecisionVariable::Servers),
            queue.discipline.name(),
            turn.unwrap_or_default(),
            work.unwrap_or_default()
        )
    }

    fn room(&self) -> String {
        let present = self.at_present(DecisionVariable::Capacity);
        match self.queue.capacity.map(whole) {
            None => format!("Unlimited{present}, so nobody is turned away."),
            Some(room) => {
                format!("For {room}{present}, counting those in service. Whoever finds it full is turned away.")
            }
        }
    }
}

fn method_in_words(method: Method, customers: u64) -> String {
    let how = match method {
        Method::Simulated => {
            format!("Simulated, with {} customers for each setting", whole(customers as usize))
        }
        Method::Approximate => {
            "Approximate, from the equations of a queue with nearly the same pattern of arrivals and services".into()
        }
        _ => "Exact for this situation, from the equations of queueing theory".into(),
    };
    how + ". The figures are long-run averages, and assume that the situation holds steady."
}
