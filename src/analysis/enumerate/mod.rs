//! Meeting every light codeword without meeting the rest.
//!
//! A [`Plan`] holds a code in systematic *form* on a few information sets. A [`Stage`] takes all
//! messages of one weight in one form. It is cut into *products* of two lists of partial sums, and the
//! kernel finds the pairs whose sum is light, by a scan or by the join. A short stage may go by
//! *triples* instead. Z4 codes take the same path, since the Lee weight of x + y is the Hamming
//! distance of the Gray images of x and −y.

mod buckets;
mod cost;
mod dumer;
mod exclusion;
mod filters;
mod form;
mod hits;
mod join;
mod key;
mod layout;
mod light;
mod lists;
mod packed;
mod plan;
mod products;
mod scan;
mod sliding;
mod stairs;
mod sweep;
mod threads;
mod triples;

pub(crate) use dumer::{Depth, Dumer, ParallelRounds, Rounds};
pub(crate) use exclusion::Exclusion;
pub(crate) use form::SystematicForm;
pub(crate) use hits::{Collector, Hits};
pub(crate) use light::{Coset, LightWords};
pub(crate) use packed::Packed;
pub(crate) use plan::{Plan, Stage, divisor};
pub(crate) use sliding::{Outcome, Sliding};
pub(crate) use sweep::{Share, Sweep};
