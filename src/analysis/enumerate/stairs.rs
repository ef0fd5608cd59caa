//! Cutting the messages of one weight into a few staircases.
//!
//! A *head* is the first rows of a message, and its *tail* the rest. List heads by their last row, rising, and tails
//! by their first, falling. A head then goes with a prefix of the tails, which shrinks at each *step* of its last
//! row. Such lists are about a third as long in all as those of whole products, and their streams are far longer.

use std::ops::Range;

use super::products::{Factor, Product};
use crate::analysis::combinatorics::choose;
use crate::kernel::Pair;

/// Each message is in just one, and the largest come first. The level is from 2 to the number of rows.
///
/// A head takes in the next row if that lies before a border. Each border makes the two lists beside it as short as
/// can be, unless that saves fewer than `least_saved` entries.
pub(super) fn staircases(rows: usize, level: usize, least_saved: f64) -> Vec<Product> {
    let (mut staircases, mut heads_end) = (Vec::new(), rows);
    for ones in 1..level {
        let rest = level - ones;
        let last_border = heads_end.min(rows - rest + 1);
        let entries = |border: usize| {
            let (heads, tails) = (choose(border, ones + 1), choose(rows - border, rest));
            heads + tails + if heads * tails > 0.0 { least_saved } else { 0.0 }
        };
        let borders = (ones..=last_border).filter(|_| rest > 1);
        let border = borders.min_by(|&a, &b| entries(a).total_cmp(&entries(b))).unwrap_or(ones);
        let heads = Factor::new(0..heads_end.min(rows - rest), ones);
        let tails = Factor { is_falling: true, ..Factor::new(border..rows, rest) };
        staircases.push(staircase(heads, tails));
        heads_end = border;
    }
    staircases.retain(|staircase| staircase.pairs > 0.0);
    staircases.sort_by(|a, b| b.pairs.total_cmp(&a.pairs));
    staircases
}

fn staircase(heads: Factor, tails: Factor) -> Product {
    let after = |row: usize| choose(tails.end - tails.start.max(row + 1), tails.weight);
    let pairs = (0..heads.end).map(|last| choose(last, heads.weight - 1) * after(last)).sum();
    let mut sides =
        [heads, tails].map(|factor| (vec![factor], choose(factor.end - factor.start, factor.weight)));
    sides.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [(short, short_size), (long, long_size)] = sides;
    Product {
        short,
        long,
        short_size,
        long_size,
        pairs,
        steps: Some(tails.end + 1 - heads.weight - tails.weight),
    }
}

/// Covers a staircase with rectangles: runs of the held list, each with how much of the streamed list it needs.
///
/// `reach` is that for one held word. A run grows by `width` words for as long as they need `least_eighths` of its stream.
#[inline(always)]
pub(super) fn flights(
    held: usize,
    width: usize,
    least_eighths: usize,
    reach: impl Fn(usize) -> usize,
) -> impl Iterator<Item = (Range<usize>, usize)> {
    let mut next = 0;
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let (start, streamed) = (next, (next < held).then(|| reach(next)).filter(|&reach| reach > 0)?);
            next += width;
            while next < held && 8 * reach(next) >= least_eighths * streamed {
                next += width;
            }
            Some((start..next.min(held), streamed))
        },
    )
}

/// Replaces the pairs from `start` on, and drops those that have no replacement.
#[inline(always)]
pub(super) fn rewrite(pairs: &mut Vec<Pair>, start: usize, replacement: impl Fn(Pair) -> Option<Pair>) {
    let mut kept = start;
    for index in start..pairs.len() {
        if let Some(pair) = replacement(pairs[index]) {
            pairs[kept] = pair;
            kept += 1;
        }
    }
    pairs.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::enumerate::lists::message;
    use crate::gf2::{Ring, Word};

    #[test]
    fn each_message_is_in_one_staircase() {
        for (rows, least_saved) in (2..=13).flat_map(|rows| [0.0, 30.0, 1e9].map(|saved| (rows, saved))) {
            for level in 2..=rows {
                let mut met = Vec::new();
                for Product { short, long, short_size, long_size, pairs, steps } in
                    staircases(rows, level, least_saved)
                {
                    let list = |factors: &[Factor], size: f64| {
                        let step = |word: Word| {
                            (0..factors[0].end - factors[0].start)
                                .rfind(|&turn| word.get(factors[0].row(turn)))
                        };
                        let words = (0..size as usize).map(|index| message(Ring::Binary, factors, index));
                        words
                            .map(|word| (word, step(word).unwrap() + 1 - factors[0].weight))
                            .collect::<Vec<_>>()
                    };
                    let (known, ys) = (met.len(), list(&long, long_size));
                    for (x, x_step) in list(&short, short_size) {
                        met.extend(
                            ys.iter()
                                .filter(|(_, step)| Some(x_step + step) < steps)
                                .map(|&(y, _)| (x ^ y).low()),
                        );
                    }
                    assert_eq!((met.len() - known) as f64, pairs);
                }
                met.sort_unstable();
                assert!(
                    met.into_iter().eq((0..1u64 << rows).filter(|word| word.count_ones() as usize == level)),
                    "{rows} {level}"
                );
            }
        }
    }
}
