//! A matrix too large for the page to copy within a frame is offloaded in the browser's own storage, where only workers
//! read it. A blob id then stands in its place, in the scenario's keys and in the chain.

use models::chain::BlobId;
use serde_json::Value;

use crate::scenario::fields::Object;

/// Stored work holds this key, so it cannot change.
const KEY: &str = "parked";

/// The blob id that stands for the scenario's matrix, if that is offloaded.
pub fn blob_id_of(scenario: &Object) -> Option<BlobId> {
    scenario.get("matrix")?.get(KEY)?.as_u64().map(|number| BlobId(number as u32))
}

/// No reader takes this for a matrix, so a blob id in a link or a file is refused.
pub fn stand_in(blob_id: BlobId, scenario: &mut Object) {
    scenario.insert("matrix".into(), Value::Object(Object::from_iter([(KEY.to_owned(), blob_id.0.into())])));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Scenario, link};

    #[test]
    fn a_blob_id_neither_enters_a_link_nor_opens_as_a_chain() {
        let mut scenario = link::read("model=ctmc&matrix=,1;2,").unwrap();
        assert!(blob_id_of(&scenario).is_none() && link::fits(&scenario));
        stand_in(BlobId(7), &mut scenario);
        assert_eq!((blob_id_of(&scenario), link::write(&scenario)), (Some(BlobId(7)), None));
        assert_eq!(Scenario::read(&scenario).unwrap_err().field(), "matrix");
    }
}
