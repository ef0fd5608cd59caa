//! Which columns the scan compares, and in which way.

use super::join::TILE;
use super::layout::{Cap, most_ones};
use super::packed::JOIN_COLUMNS;
use crate::analysis::combinatorics::ball_share;
use crate::kernel::{Speed, TABLE_WIDTHS};

/// The nanoseconds for a pair that passes the filter.
const SURVIVOR: f64 = 20.0;
/// A table lets more through, and works each out again.
const TABLE_SURVIVOR: f64 = 35.0;

/// The first columns, which the kernel compares, and what a pair then costs with its share of survivors.
#[derive(Clone, Copy)]
struct Filter {
    cap: Cap,
    kernel: f64,
    survivors: f64,
}

impl Filter {
    fn nanos(self) -> f64 {
        self.kernel + self.survivors
    }
}

/// A filter for the kernel of 64 bits, and the cheapest for that of wide words.
#[derive(Clone, Copy)]
pub(super) struct Filters {
    narrow: Filter,
    wide: Filter,
}

/// How two runs are compared.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub cap: Cap,
    pub is_wide: bool,
    /// Whether the first is held and the second streamed.
    pub is_turned: bool,
    nanos: f64,
}

impl Filters {
    pub(super) fn new(caps: &[Cap], speed: Speed) -> Self {
        let all = caps.last().map_or(0, |cap| cap.columns.min(JOIN_COLUMNS));
        let filter = |columns: usize, kernel: f64, survivor: f64| {
            let cap = Cap { columns, ones: most_ones(caps, columns) };
            Filter { cap, kernel, survivors: survivor * ball_share(columns, cap.ones) }
        };
        // A filter is sharpest if it ends just before the cap rises.
        let widths = caps.iter().map(|cap| cap.columns).chain(TABLE_WIDTHS).filter(|&columns| columns <= all);
        let cheapest = |a: Filter, b: Filter| if b.nanos() < a.nanos() { b } else { a };
        let wide = |columns| filter(columns, speed.nanos_per_wide_pair(columns), TABLE_SURVIVOR);
        let narrow = |columns| filter(columns, speed.nanos_per_popcount_64, SURVIVOR);
        Self {
            narrow: widths
                .clone()
                .filter(|&columns| columns < 64)
                .map(narrow)
                .fold(narrow(all.min(64)), cheapest),
            wide: widths.map(wide).fold(wide(all), cheapest),
        }
    }

    /// Of long lists.
    pub(super) fn nanos_per_pair(self) -> f64 {
        self.narrow.nanos().min(self.wide.nanos())
    }

    pub(super) fn nanos(self, short: f64, long: f64) -> f64 {
        let [xs, ys] = [short, long].map(|size| size.min(TILE as f64));
        self.way(xs as usize, ys as usize).nanos * short * long / (xs * ys)
    }

    pub(super) fn way(self, first: usize, second: usize) -> Way {
        let (Self { narrow, wide }, pairs) = (self, (first * second) as f64);
        let [straight, turned] = [Speed::wide_pairs(first, second), Speed::wide_pairs(second, first)];
        let of_wide = straight.min(turned) * wide.kernel + pairs * wide.survivors;
        let of_narrow = pairs * narrow.nanos();
        match of_wide < of_narrow {
            true => Way { cap: wide.cap, is_wide: true, is_turned: turned < straight, nanos: of_wide },
            false => Way { cap: narrow.cap, is_wide: false, is_turned: first < second, nanos: of_narrow },
        }
    }
}
