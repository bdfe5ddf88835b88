//! Lets a tab take the tables that are dropped on the page while it is open.

use std::cell::RefCell;
use std::rc::Rc;

use leptos::prelude::on_cleanup;
use web_sys::File;

type Taker = Rc<dyn Fn(File)>;

thread_local! {
    static TAKERS: RefCell<Vec<(u32, Taker)>> = RefCell::default();
}

/// For as long as the view that calls this lasts.
pub(crate) fn take_dropped_tables(take: impl Fn(File) + 'static) {
    let id = crate::ui::browser::random_id();
    TAKERS.with_borrow_mut(|takers| takers.push((id, Rc::new(take))));
    on_cleanup(move || TAKERS.with_borrow_mut(|takers| takers.retain(|taker| taker.0 != id)));
}

pub(crate) fn taker_of_tables() -> Option<Taker> {
    TAKERS.with_borrow(|takers| takers.last().map(|taker| Rc::clone(&taker.1)))
}
