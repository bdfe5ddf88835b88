//! Moves a scenario's matrix to the depot and back.

use std::sync::Arc;

use serde_json::Value;

use super::depot::{self, blob_of};
use crate::error::{Error, Result};
use crate::input::matrix::decode;
use crate::numerics::dense::Matrix;
use crate::scenario::chain::Chain;
use crate::scenario::chain::draft::MAX_EDITED;
use crate::scenario::chain::parked::Ticket;
use crate::scenario::fields::Object;
use crate::scenario::link;

/// Parks the scenario's matrix if its text is too long for a link, with the cells of the chain that it gave.
pub(crate) fn park(scenario: &mut Object, chain: Option<&mut Chain>) {
    let is_edited = chain.as_ref().is_some_and(|chain| chain.size() <= MAX_EDITED);
    let text = scenario.get("matrix").and_then(Value::as_str);
    let Some(text) = text.filter(|text| text.len() > link::MAX_LENGTH && !is_edited) else { return };
    let cells = chain.as_ref().and_then(|chain| blob_of(wide::bytemuck::cast_slice(chain.rates.cells())));
    let ticket = depot::put(blob_of(text.as_bytes()), cells);
    ticket.stand_in(scenario);
    if let Some(chain) = chain {
        (chain.parked, chain.rates) = (Some(ticket), Arc::default());
    }
}

/// Puts a parked matrix's text back into its scenario.
pub(crate) fn unpark(scenario: &mut Object) -> Result<()> {
    if let Some(ticket) = Ticket::of(scenario) {
        let text = decode(depot::text(ticket)?).map_err(|why| Error::new("matrix", why))?;
        scenario.insert("matrix".into(), text.into());
    }
    Ok(())
}

/// Gives a parked chain its cells, in a worker.
pub(super) fn fill(chain: &mut Chain) -> Result<()> {
    if let Some(ticket) = chain.parked {
        chain.rates = Arc::new(Matrix::new(chain.size(), chain.size(), depot::cells(ticket)?));
    }
    Ok(())
}

/// The same on the page, without holding it up.
pub(crate) async fn filled(mut chain: Chain) -> Option<Chain> {
    if let Some(ticket) = chain.parked {
        chain.rates = Arc::new(Matrix::new(chain.size(), chain.size(), depot::fetch_cells(ticket).await?));
    }
    Some(chain)
}
