//! Marks the code that the page's first screen does without.
//!
//! With the feature `split`, the build moves whatever is reached only through a [`deferred!`](crate::deferred!) function
//! into a second file. Until that has arrived such a function refuses, so missing code is never entered. Without the
//! feature, as in the library and in the tests, it is an ordinary function.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_LOADED: AtomicBool = AtomicBool::new(!cfg!(feature = "split"));

/// Whether deferred functions can run.
pub fn is_loaded() -> bool {
    IS_LOADED.load(Ordering::Relaxed)
}

pub fn set_loaded() {
    IS_LOADED.store(true, Ordering::Relaxed);
}

/// Declares a function whose code may arrive late. It returns a `Result`, is neither generic nor a method, and writes
/// `'_` for the lifetimes of its arguments' types.
#[cfg(not(feature = "split"))]
#[macro_export]
macro_rules! deferred {
    ($function:item) => {
        $function
    };
}

#[cfg(feature = "split")]
#[macro_export]
macro_rules! deferred {
    ($(#[$meta:meta])* $vis:vis fn $name:ident($($input:ident: $kind:ty),* $(,)?) -> $output:ty { $($body:tt)* }) => {
        $(#[$meta])*
        $vis fn $name($($input: $kind),*) -> $output {
            use $crate::deferred::split;
            #[split::wasm_split(rest, wasm_split_path = split)]
            fn $name($($input: $kind),*) -> $output { $($body)* }
            split::check_loaded()?;
            split::finish($name($($input),*))
        }
    };
}

/// What the macro's expansion needs.
#[cfg(feature = "split")]
pub mod split {
    use std::task::{Context, Poll, Waker};

    pub use wasm_split_helpers::{SplitLoaderError, rt, wasm_split};

    use crate::error::{Error, Result};

    pub fn check_loaded() -> Result<()> {
        if super::is_loaded() { Ok(()) } else { Err(Error::still_loading()) }
    }

    /// `wasm_split` makes each call wait for the second file. That is here already, and the page's loader says so
    /// before it returns, so this polls twice at most.
    pub fn finish<T>(call: impl Future<Output = T>) -> T {
        let mut call = std::pin::pin!(call);
        loop {
            if let Poll::Ready(output) = call.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                return output;
            }
        }
    }
}
