//! Ways to make codes. "The paper" is Carlet, Gaborit, Kim and Solé, arXiv 1110.1193.

pub(crate) mod building;
pub(crate) mod circulant;
pub(crate) mod cyclic;
pub(crate) mod derived;
mod field;
mod graphs;
#[cfg(test)]
mod paper_tests;
pub(crate) mod recipe;

use crate::gf2::{MAX_LENGTH, Ring};

/// A construction's result, or the reason why its arguments do not allow one.
pub(crate) type Built<T> = Result<T, String>;

fn ensure(holds: bool, reason: impl FnOnce() -> String) -> Built<()> {
    if holds { Ok(()) } else { Err(reason()) }
}

/// Refuses a length of no symbols, or of more than the limit.
fn check_length(ring: Ring, length: usize) -> Built<()> {
    let limit = MAX_LENGTH / ring.bits();
    let over = if ring == Ring::Z4 { " over Z4" } else { "" };
    ensure(length > 0, || "a code needs at least one coordinate".to_owned())?;
    ensure(length <= limit, || format!("length {length} is past the limit of {limit}{over}"))
}
