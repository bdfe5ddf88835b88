//! A matrix too large for the page to copy within a frame is parked in the browser's own storage, where only workers
//! read it. A ticket then stands in its place, in the scenario's keys and in the chain.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::scenario::fields::Object;

const KEY: &str = "parked";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ticket(pub u32);

impl Ticket {
    /// The ticket that stands for the scenario's matrix, if that is parked.
    pub fn of(scenario: &Object) -> Option<Self> {
        scenario.get("matrix")?.get(KEY)?.as_u64().map(|number| Self(number as u32))
    }

    /// No reader takes this for a matrix, so a ticket in a link or a file is refused.
    pub fn stand_in(self, scenario: &mut Object) {
        scenario.insert("matrix".into(), Value::Object(Object::from_iter([(KEY.to_owned(), self.0.into())])));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Scenario, link};

    #[test]
    fn a_ticket_neither_enters_a_link_nor_opens_as_a_chain() {
        let mut scenario = link::read("model=ctmc&matrix=,1;2,").unwrap();
        assert!(Ticket::of(&scenario).is_none() && link::fits(&scenario));
        Ticket(7).stand_in(&mut scenario);
        assert_eq!((Ticket::of(&scenario), link::write(&scenario)), (Some(Ticket(7)), None));
        assert_eq!(Scenario::read(&scenario).unwrap_err().field(), "matrix");
    }
}
