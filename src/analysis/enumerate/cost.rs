//! The cost model that picks between the scan and the layouts of the join.
//!
//! Costs are nanoseconds on one core of the benchmark machine, for lists of random words.

use super::buckets::GUESS_FROM;
use super::filters::Filters;
use super::key::Key;
use super::layout::{Layout, Pass};
use super::lists::Shape;
use super::products::Product;
use crate::analysis::tuning::{MethodUse, Tuning};
use crate::gf2::Ring;
use crate::kernel::{LOW_LIMIT, Speed};

const LIST_ENTRY: f64 = 1.0;
const PRODUCT_SETUP: f64 = 1500.0;
const PASS_SETUP: f64 = 500.0;
const PLACED_ENTRY: f64 = 2.8;
const COUNTED_ENTRY: f64 = 1.5;
/// What an entry costs more once the buckets' last lines no longer fit the first cache, or the second.
const SCATTERED_ENTRY: [(f64, f64); 2] = [(512.0, 0.8), (4096.0, 2.0)];
const BUCKET: f64 = 3.0;
const GATHERED_BUCKET: f64 = 6.0;
const GATHERED_ENTRY: f64 = 0.4;
const KERNEL_CALL: f64 = 90.0;
/// It is dearer than a scan's, since it must be traced to its pass.
const SURVIVOR: f64 = 35.0;
/// A scan this quick is over before a join could be planned.
const NOT_WORTH_PLANNING: f64 = 25_000.0;
/// The words that the kernel holds at a time.
const HELD: f64 = 128.0;
/// A staircase is covered by at most about so many flights, which hold so many times its pairs.
const FLIGHTS: f64 = 3.0;
const COVERED: f64 = 1.3;
const LEAST_BUCKET: usize = 2;
const KEYS_TRIED: usize = 9;

/// How a product is weighed, and what that should cost.
#[derive(Clone, Copy)]
pub(super) struct Method {
    /// Which of the layouts, or `None` for the scan.
    pub layout: Option<usize>,
    /// Of the short list and of the long one.
    pub shapes: [Shape; 2],
    pub nanos: f64,
}

pub(super) fn cheapest<'a>(
    product: &Product,
    ring: Ring,
    filters: Filters,
    layouts: impl FnOnce() -> &'a [Layout],
    tuning: &Tuning,
) -> Method {
    let (short, long, speed) = (product.short_size, product.long_size, tuning.backend.speed());
    let sides = [(&product.short, short), (&product.long, long)];
    let shapes = sides.map(|(factors, size)| match product.steps {
        Some(_) => vec![Shape::by_steps(factors[0])],
        None => Shape::all(if ring == Ring::Binary { factors } else { &[] }, size, tuning.longest_list),
    });
    let scan = Method {
        layout: None,
        shapes: if product.steps.is_some() {
            [short, long].map(Shape::flat)
        } else {
            [shapes[0][0], shapes[1][0]]
        },
        nanos: filters.nanos(short, long) * product.pairs / (short * long),
    };
    let with_lists = |method: Method| Method {
        nanos: PRODUCT_SETUP + LIST_ENTRY * (method.shapes[0].base + method.shapes[1].base) + method.nanos,
        ..method
    };
    if tuning.join == MethodUse::Never
        || (tuning.join == MethodUse::WhenCheaper && scan.nanos < NOT_WORTH_PLANNING)
    {
        return with_lists(scan);
    }
    let join = |(index, layout): (usize, &Layout)| {
        let mut chosen: Option<[Shape; 2]> = None;
        let mut nanos = 0.0;
        // The dearest pass comes first, and has the choice of shapes.
        for (pass, count) in layout.typical_passes() {
            let choice = chosen
                .as_ref()
                .map_or([&shapes[0][..], &shapes[1]], |chosen| chosen.each_ref().map(std::slice::from_ref));
            let best = best_key(pass, product, choice, speed);
            (chosen, nanos) = (Some(best.shapes), nanos + count as f64 * best.nanos);
        }

        Method { layout: Some(index), shapes: chosen.unwrap_or(scan.shapes), nanos }
    };
    // Tests go through every layout and shape, not only those that are cheapest for tiny lists.
    #[cfg(test)]
    if tuning.join == MethodUse::Always {
        let turn = (short + long) as usize;
        let method = join(layouts().iter().enumerate().cycle().nth(turn % 17).unwrap());
        return Method { shapes: shapes.each_ref().map(|all| all[turn / 2 % all.len()]), ..method };
    }
    layouts()
        .iter()
        .enumerate()
        .map(join)
        .map(with_lists)
        .fold(with_lists(scan), |best, next| if next.nanos < best.nanos { next } else { best })
}

pub(super) fn key(pass: &Pass, product: &Product, method: Method, tuning: &Tuning) -> Key {
    // Tiny lists would never get a long key.
    #[cfg(test)]
    if tuning.join == MethodUse::Always {
        return pass.keys()
            [(product.short_size * 3.0 + product.long_size) as usize % pass.keys().len().min(11)];
    }
    best_key(pass, product, method.shapes.each_ref().map(std::slice::from_ref), tuning.backend.speed()).key
}

struct PricedPass {
    key: Key,
    shapes: [Shape; 2],
    nanos: f64,
}

fn best_key(pass: &Pass, product: &Product, shapes: [&[Shape]; 2], speed: Speed) -> PricedPass {
    // Buckets of fewer than a few words cost more than they save, and a much shorter key is never best.
    let longest = (product.long_size as usize / LEAST_BUCKET).max(1).ilog2() as usize;
    let useful = pass.keys().iter().take(longest + 1).rev().take(KEYS_TRIED);
    let priced = useful.map(|&key| price(key, product, shapes, speed));
    priced.min_by(|a, b| a.nanos.total_cmp(&b.nanos)).expect("a pass has a shortest key")
}

fn price(key: Key, product: &Product, shapes: [&[Shape]; 2], speed: Speed) -> PricedPass {
    let (short, long, buckets) = (product.short_size, product.long_size, (1u64 << key.bits) as f64);
    let scattered: f64 =
        SCATTERED_ENTRY.iter().filter(|(from, _)| buckets >= *from).map(|(_, nanos)| nanos).sum();
    let bucketing = |shape: &Shape, size: f64, patterns: f64| {
        let counting = if shape.base < buckets * GUESS_FROM as f64 { COUNTED_ENTRY } else { 0.0 };
        let sources = shape.terms * patterns;
        let gathering = if sources > 1.0 {
            (GATHERED_BUCKET + scattered) * sources * buckets + GATHERED_ENTRY * size * patterns
        } else {
            0.0
        };
        (*shape, shape.base * (PLACED_ENTRY + scattered + counting) + gathering)
    };
    let best = |shapes: &[Shape], size, patterns| {
        shapes
            .iter()
            .map(|shape| bucketing(shape, size, patterns))
            .fold((shapes[0], f64::INFINITY), |a, b| if b.1 < a.1 { b } else { a })
    };
    let [(short_shape, of_short), (long_shape, of_long)] =
        [best(shapes[0], short, key.patterns), best(shapes[1], long, 1.0)];
    let (xs, ys, lanes) = (short * key.patterns / buckets, long / buckets, speed.lanes_32 as f64);
    let (streamed, held) = (xs.min(ys), (xs.max(ys) + lanes / 2.0).max(lanes));
    let per_pair =
        speed.nanos_per_pair_32 * if key.limit <= LOW_LIMIT { speed.share_at_low_limit } else { 1.0 };
    let (pairs, streams, calls) = match product.steps {
        None => (streamed * held, streamed * (held / HELD).max(1.0), 1.0),
        Some(_) => {
            let pairs = streamed * (lanes + COVERED * xs.max(ys) * product.pairs / (short * long)).min(held);
            (pairs, streamed + pairs / HELD, (held / lanes).min(FLIGHTS))
        }
    };
    let kernel = calls * KERNEL_CALL
        + held * speed.nanos_per_held
        + streams * speed.nanos_per_streamed
        + pairs * per_pair;

    let nanos = PASS_SETUP
        + of_short
        + of_long
        + buckets * (BUCKET + kernel)
        + SURVIVOR * key.survival * product.pairs;
    PricedPass { key, shapes: [short_shape, long_shape], nanos }
}
