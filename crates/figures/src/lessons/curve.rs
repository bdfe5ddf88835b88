//! A curve that the reader is asked to draw, and its true course.

use formats::scenario::Scenario;
use formats::scenario::fields::Object;
use models::Model;
use models::ask::Ask;
use models::queue::{Parameter, Queue};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::Method;

use super::numbers::Numbers;
use super::{Lesson, changed, find};
use crate::task::Task;
use crate::{Point, evenly, format};

/// The points of a smooth curve in each step of the drawing.
const POINTS_IN_STEP: f64 = 4.0;

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Curve {
    pub prompt: String,
    pub title: String,
    /// Without one, the curve is the mean number over time, from an empty queue.
    pub across: Option<Parameter>,
    /// The keys in which the queue asked about differs from the set-up.
    #[serde(default)]
    changes: String,
    /// The curve is shown up to `given`. The reader draws on from there, a `step` at a time.
    pub(super) given: f64,
    pub(super) to: f64,
    pub(super) step: f64,
    /// The formula for the height.
    #[serde(default)]
    value: String,
    pub(super) label: String,
    /// What a sentence calls the height, and what follows its number.
    pub(super) symbol: String,
    #[serde(default)]
    pub(super) suffix: String,
    pub(super) top: f64,
}

impl Curve {
    /// A place along the x axis, such as `ρ = 0.9`.
    pub(super) fn place(&self, x: f64) -> String {
        format!("{} = {}", self.across.map_or("t", Parameter::symbol), format::brief(x))
    }

    pub(super) fn height(&self, y: f64) -> String {
        format!("{}{}", format::brief(y), self.suffix)
    }

    fn xs(&self) -> Vec<f64> {
        let is_whole = self.across.is_some_and(Parameter::is_whole);
        let spacing = if is_whole { 1.0 } else { self.step / POINTS_IN_STEP };
        let xs = evenly(0.0, self.to, (self.to / spacing).round() as usize + 1);
        xs.into_iter().map(|x| format::rounded(x, 9)).collect()
    }
}

/// Works out a lesson's curve for one queue.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    lesson: String,
    queue: Queue,
    /// Whether only the queue's own point is wanted.
    is_point: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Traced {
    pub(super) points: Vec<Point>,
    pub method: Method,
}

impl Traced {
    /// The height of the point nearest to `x`.
    pub(super) fn at(&self, x: f64) -> f64 {
        let nearest = self.points.iter().min_by(|a, b| (a.0 - x).abs().total_cmp(&(b.0 - x).abs()));
        nearest.map_or(f64::NAN, |point| point.1)
    }
}

impl Trace {
    /// The curve that the lesson asks for.
    pub fn asked(lesson: &Lesson) -> Option<Self> {
        Self::curve(lesson, &changed(&lesson.first_scenario().ok()?, &lesson.draw.as_ref()?.changes).ok()?)
    }

    /// The curve on which a scenario lies. It does not change as the scenario moves along it.
    pub fn curve(lesson: &Lesson, scenario: &Object) -> Option<Self> {
        let (curve, Model::Queue(mut queue)) = (lesson.draw.as_ref()?, Scenario::read(scenario).ok()?.model) else {
            return None;
        };
        if let Some(across) = curve.across {
            queue = across.set(&queue, curve.to).unwrap_or(queue);
            across.blank(&mut queue);
        }
        Some(Self { lesson: lesson.id.clone(), queue, is_point: false })
    }

    /// A scenario's own point; `None` for a curve over time.
    pub fn point(lesson: &Lesson, scenario: &Object) -> Option<Self> {
        lesson.draw.as_ref()?.across?;
        let Model::Queue(queue) = Scenario::read(scenario).ok()?.model else { return None };
        Some(Self { lesson: lesson.id.clone(), queue, is_point: true })
    }
}

impl Task for Trace {
    type Output = Traced;

    fn run(&self, work: &Work, _: &dyn Fn(Traced)) -> Result<Traced> {
        let Some(curve) = find(&self.lesson).and_then(|lesson| lesson.draw.as_ref()) else {
            return Ok(Traced::default());
        };
        let Some(across) = curve.across else {
            let (ask, mut numbers) = (Ask { times: Some(curve.xs()), ..Ask::default() }, Numbers::default());
            numbers.add_model("", &Model::Queue(self.queue.clone()), &ask, work)?;
            let means = numbers.values.iter().filter(|value| value.0.starts_with("mean_t")).map(|value| value.1);
            return Ok(Traced { points: curve.xs().into_iter().zip(means).collect(), method: numbers.method });
        };
        let mut traced = Traced::default();
        for x in if self.is_point { vec![across.of(&self.queue)] } else { curve.xs() } {
            if let Some(queue) = across.set(&self.queue, x) {
                let mut numbers = Numbers::default();
                numbers.add_model("", &Model::Queue(queue), &Ask::default(), work)?;
                traced.points.push((x, numbers.value(&curve.value).unwrap_or(f64::NAN)));
                traced.method = traced.method.max(numbers.method);
            }
        }
        Ok(traced)
    }
}
