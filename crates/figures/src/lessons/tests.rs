use super::*;
use crate::format;

#[test]
fn the_lessons_are_well_formed() {
    let lessons: Vec<Lesson> = serde_json::from_str(include_str!("lessons.json")).unwrap();
    assert!(lessons.len() >= 15);
    for lesson in &lessons {
        assert!(lesson.answer < lesson.choices.len() && find(&lesson.id) == Some(lesson), "{}", lesson.id);
    }
}

#[test]
fn the_solver_bears_out_every_answer() {
    let mut faults = Vec::new();
    for lesson in all() {
        let solved = |scenario: Result<Object>| Numbers::of(lesson, &scenario?, &Work::limited(1e9));
        match (solved(lesson.first_scenario()), solved(lesson.outcome())) {
            (Ok(before), Ok(after)) => {
                let texts = [&before, &after].map(|numbers| numbers.fill(&lesson.explanation));
                let is_whole = texts.iter().flatten().all(|piece| piece != format::UNKNOWN);
                // The check must also fail before the task, or it would not be about the task.
                let proves = after.value(&lesson.check) == 1.0 && before.value(&lesson.check) == 0.0;
                if !(is_whole && proves && after.method == Method::Exact) {
                    faults.push(format!("{}: {}", lesson.id, texts[1].concat()));
                }
            }
            (Err(error), _) | (_, Err(error)) => faults.push(format!("{}: {error}", lesson.id)),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn numbers_follow_the_scenario_and_survive_a_strange_one() {
    let explain = |lesson: &str, scenario: &str| {
        Explain { lesson: lesson.into(), scenario: scenario.into() }
            .run(&Work::full(), &|_| {})
            .unwrap()
            .pieces
            .concat()
    };
    assert!(explain("blow-up", "lambda=0.95&mu=1").ends_with("is 0.05, and W = 20."));
    assert!(explain("blow-up", "lambda=2&mu=1").ends_with("W = ∞."));
    assert!(explain("erlang-loss", "lambda=1&mu=1&K=1").contains("one fewer –."));
}
