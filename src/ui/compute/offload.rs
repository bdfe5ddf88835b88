//! Moves a scenario's matrix to the blob store and back.

use std::sync::Arc;

use formats::input::matrix::decode;
use formats::scenario::chain::draft::MAX_EDITED;
use formats::scenario::fields::Object;
use formats::scenario::link;
use formats::scenario::offloaded::{blob_id_of, stand_in};
use models::chain::Chain;
use numerics::dense::Matrix;
use numerics::error::{Error, Result};
use serde_json::Value;

use super::blob_store;
use super::blob_store::blob_of;

/// Offloads the scenario's matrix if its text is too long for a link, with the cells of the chain that it gave.
pub(crate) fn offload(scenario: &mut Object, chain: Option<&mut Chain>) {
    let is_edited = chain.as_ref().is_some_and(|chain| chain.size() <= MAX_EDITED);
    let text = scenario.get("matrix").and_then(Value::as_str);
    let Some(text) = text.filter(|text| text.len() > link::MAX_LENGTH && !is_edited) else { return };
    let cells = chain.as_ref().and_then(|chain| blob_of(bytemuck::cast_slice(chain.rates.cells())));
    let blob_id = blob_store::put(blob_of(text.as_bytes()), cells);
    stand_in(blob_id, scenario);
    if let Some(chain) = chain {
        (chain.offloaded, chain.rates) = (Some(blob_id), Arc::default());
    }
}

/// Puts an offloaded matrix's text back into its scenario.
pub(crate) fn restore(scenario: &mut Object) -> Result<()> {
    if let Some(blob_id) = blob_id_of(scenario) {
        let text = decode(blob_store::text(blob_id)?).map_err(|why| Error::new("matrix", why))?;
        scenario.insert("matrix".into(), text.into());
    }
    Ok(())
}

/// Gives an offloaded chain its cells, in a worker.
pub(super) fn fill(chain: &mut Chain) -> Result<()> {
    if let Some(blob_id) = chain.offloaded {
        chain.rates = Arc::new(Matrix::new(chain.size(), chain.size(), blob_store::cells(blob_id)?));
    }
    Ok(())
}

/// The same on the page, without holding it up.
pub(crate) async fn filled(mut chain: Chain) -> Option<Chain> {
    if let Some(blob_id) = chain.offloaded {
        chain.rates = Arc::new(Matrix::new(chain.size(), chain.size(), blob_store::fetch_cells(blob_id).await?));
    }
    Some(chain)
}
