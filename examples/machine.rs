//! A machine that wears, fails and is repaired, as a Markov chain. Run it with `cargo run --example machine`.

use sojourn::{Ask, Chain, Error};

fn main() -> Result<(), Error> {
    let states = ["good", "worn", "broken"];
    // Rates per day.
    let machine = Chain::continuous(&[[0.0, 0.1, 0.01], [0.05, 0.0, 0.2], [2.0, 0.0, 0.0]])?;
    let report = machine.solve(&Ask::new().start(0)?.target(2)?)?;
    for (state, share) in states.iter().zip(report.pi.unwrap_or_default()) {
        println!("{state}: {:.1}% of the time", 100.0 * share);
    }
    if let Some(days) = report.passage_time {
        println!("From good to broken takes {days:.1} days on average");
    }
    Ok(())
}
