//! Finds the fewest agents who answer 80% of calls within 20 seconds. Run it with `cargo run --example call_centre`.

use sojourn::{Ask, Error, Queue};

fn main() -> Result<(), Error> {
    // In minutes: 400 calls an hour, 4.5 minutes each, and callers who hang up after 2 minutes on average.
    let calls = Queue::new(400.0 / 60.0, 1.0 / 4.5)?.abandonment(1.0 / 2.0)?;
    let ask = Ask::new().within(20.0 / 60.0)?;
    for agents in 28.. {
        let answered = calls.clone().servers(agents)?.solve(&ask)?.service_level.unwrap_or(0.0);
        println!("{agents} agents answer {:.1}% within 20 s", 100.0 * answered);
        if answered >= 0.8 {
            break;
        }
    }
    Ok(())
}
