//! Meeting every light codeword without meeting the rest.
//!
//! A [`Plan`] looks at a code through a few information sets, its *views*. A [`Stage`] takes all
//! messages of one weight in one view. It is cut into *products* of two lists of partial sums, and
//! the kernel finds the pairs whose sum is light, by a scan or by the block join. Z4 codes take the
//! same path, since the Lee weight of x + y is the Hamming distance of the Gray images of x and −y.

mod cost;
mod join;
mod light;
mod lists;
mod packed;
mod plan;
mod products;
mod sweep;
mod view;

pub(crate) use light::{Coset, LightWords};
pub(crate) use packed::Packed;
pub(crate) use plan::{Plan, Stage, divisor};
pub(crate) use sweep::{Collector, Hits, Share, Sweep};
pub(crate) use view::View;
