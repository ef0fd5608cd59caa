//! Cutting the messages of one weight into products of two lists.
//!
//! The cut depends on neither the back end nor the number of threads, because checkpoints and
//! shards name products by their place in it.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::FromPrimitive;

use crate::analysis::combinatorics::choose;
use crate::analysis::symmetry::Rotation;
use crate::analysis::tuning::{Cut, Tuning};
use crate::gf2::Word;

/// The most by which one list may outgrow the other. Every entry is bucketed, so for a given number
/// of pairs, lists of like size are cheapest; but each cut makes several smaller products.
const MOST_IMBALANCE: f64 = 150.0;
/// Past this many factors a product is cut a row at a time, which adds none.
const MOST_FACTORS: usize = 6;
/// A binary list may be so many times too long to hold, since only its base is held.
const MOST_UNHELD: f64 = 8.0;

/// The messages of one weight on the rows `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Factor {
    pub start: usize,
    pub end: usize,
    pub weight: usize,
    /// Whether its list takes the rows from the last to the first.
    pub is_falling: bool,
}

impl Factor {
    pub(super) fn new(rows: Range<usize>, weight: usize) -> Self {
        Self { start: rows.start, end: rows.end, weight, is_falling: false }
    }

    /// By its turn in the list.
    pub(super) fn row(self, turn: usize) -> usize {
        if self.is_falling { self.end - 1 - turn } else { self.start + turn }
    }

    /// The messages without the row that each took last.
    pub(super) fn but_last(self) -> Self {
        let (start, end) =
            if self.is_falling { (self.start + 1, self.end) } else { (self.start, self.end - 1) };
        Self { start, end, weight: self.weight - 1, ..self }
    }
}

/// Every message is a choice from each factor of `short` and of `long`.
#[derive(Clone, Debug)]
pub(super) struct Product {
    pub short: Vec<Factor>,
    pub long: Vec<Factor>,
    pub short_size: f64,
    pub long_size: f64,
    pub pairs: f64,
    /// In a [staircase](super::stairs), two words go together only if their steps add up to less than this.
    pub steps: Option<usize>,
}

impl Product {
    pub(super) fn whole([(short, short_size), (long, long_size)]: [(Vec<Factor>, f64); 2]) -> Self {
        Self { short, long, short_size, long_size, pairs: short_size * long_size, steps: None }
    }

    /// A staircase has a share in every product of the cut, and so stands at the first.
    pub(super) fn in_cut(&self, number: u64) -> u64 {
        if self.steps.is_some() { 0 } else { number }
    }

    /// Of a whole product, for a binary message of its level.
    pub(super) fn holds(&self, message: Word) -> bool {
        let has_weight = |factor: &Factor| {
            (message >> factor.start & Word::ones(factor.end - factor.start)).weight() == factor.weight
        };
        self.short.iter().chain(&self.long).all(has_weight)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cutter {
    pub rows: usize,
    pub symbol_bits: usize,
    pub level: usize,
    /// Of the rows. With one, products that hold no [front-heavy](Rotation::is_front_heavy) message are left out.
    pub rotation: Option<Rotation>,
    pub tuning: Tuning,
}

/// Factors that cover the rows, in their order.
type Node = Vec<Factor>;

enum Step {
    Leaf(Product),
    Cut(Vec<Node>),
    Pruned,
}

/// Whether lists of these lengths stay uneven, or just level, when `rows` of the `width` rows of a
/// factor of `size` messages go from the long to the short one: size^(2·rows/width) ≤ long/short.
///
/// Logarithms differ between machines in their last bits, and all shards must cut alike. So they
/// decide only what is clear, and whole numbers decide the rest.
fn stays_uneven(rows: usize, width: usize, size: f64, short: f64, long: f64) -> bool {
    /// Far above the error of any logarithm, and far below nearly every gap.
    const CLEAR: f64 = 1e-6;
    let gap = width as f64 * (long.ln() - short.ln()) - 2.0 * rows as f64 * size.ln();
    if gap.abs() > CLEAR { gap > 0.0 } else { stays_uneven_exactly(rows, width, size, short, long) }
}

fn stays_uneven_exactly(rows: usize, width: usize, size: f64, short: f64, long: f64) -> bool {
    let power =
        |count: f64, exponent: usize| BigUint::from_f64(count).unwrap_or_default().pow(exponent as u32);
    power(size, 2 * rows) * power(short, width) <= power(long, width)
}

impl Cutter {
    pub(super) fn products(self) -> impl Iterator<Item = Product> + Send {
        let mut pending = vec![self.root()];
        std::iter::from_fn(move || {
            loop {
                match self.step(&pending.pop()?) {
                    Step::Leaf(product) => return Some(product),
                    Step::Cut(children) => pending.extend(children.into_iter().rev()),
                    Step::Pruned => {}
                }
            }
        })
    }

    /// A product picked by `position` in [0, 1), and the number of pairs that it stands for.
    /// Averaged over positions, that number is the total of all products.
    pub(super) fn sample(self, mut position: f64) -> Option<(Product, f64)> {
        let mut node = self.root();
        let mut pairs = self.node_size(&node);
        loop {
            let mut children = match self.step(&node) {
                Step::Leaf(product) => return Some((product, pairs)),
                Step::Pruned => return None,
                Step::Cut(children) => children,
            };
            children.retain(|child| self.may_lead(child));
            let kept: f64 = children.iter().map(|child| self.node_size(child)).sum();
            pairs *= kept / self.node_size(&node);
            let chosen = children.into_iter().find(|child| {
                let share = self.node_size(child) / kept;
                let inside = position < share;
                position = if inside { position / share } else { position - share };
                inside
            });
            node = chosen?;
        }
    }

    pub(super) fn longest_list(self) -> f64 {
        self.tuning.longest_list
            * if self.tuning.cut >= Cut::Second && self.symbol_bits == 1 { MOST_UNHELD } else { 1.0 }
    }

    fn root(self) -> Node {
        vec![Factor::new(0..self.rows, self.level)]
    }

    pub(super) fn size(self, factor: Factor) -> f64 {
        choose((factor.end - factor.start) * self.symbol_bits, factor.weight)
    }

    fn node_size(self, node: &[Factor]) -> f64 {
        node.iter().map(|&factor| self.size(factor)).product()
    }

    fn step(self, node: &Node) -> Step {
        if !self.may_lead(node) {
            return Step::Pruned;
        }
        if let Some(row) = self.cut_for_symmetry(node) {
            return Step::Cut(self.cut(node, row));
        }
        let product = self.balance(node);
        let (short, long) = (product.short_size, product.long_size);
        let oversized = long > self.longest_list();
        let lopsided = long > self.tuning.shortest_list && long > short * MOST_IMBALANCE;
        let choices = node.iter().filter(|&&factor| self.size(factor) > 1.0).count();
        let Some(&largest) = product.long.last().filter(|factor| factor.end - factor.start > 1) else {
            return Step::Leaf(product);
        };
        let width = largest.end - largest.start;
        let hopeless = short * long > self.longest_list() * self.longest_list() && choices >= 2;
        let taken = if oversized && (choices >= MOST_FACTORS || hopeless) {
            1
        } else if (oversized || lopsided) && choices < MOST_FACTORS {
            // Take off about as many rows as would even out the two lists.
            let mut cuts = (1..=4).rev().map(|eighths| width * eighths / 8);
            cuts.find(|&rows| stays_uneven(rows.saturating_sub(1), width, self.size(largest), short, long))
                .unwrap_or(width / 8)
                .max(1)
        } else {
            return Step::Leaf(product);
        };
        Step::Cut(self.cut(node, self.aligned(largest, largest.start + taken)))
    }

    /// The cuts that let pruning bite: after the moving rows, and after the first step.
    fn cut_for_symmetry(self, node: &Node) -> Option<usize> {
        let rotation = self.rotation?;
        let inside = |&row: &usize| node.iter().any(|f| f.start < row && row < f.end);
        [rotation.span(), rotation.step].into_iter().find(inside)
    }

    /// Moves a cut to a whole step of the rotation, where it prunes most.
    fn aligned(self, factor: Factor, row: usize) -> usize {
        let step = self.rotation.map_or(1, |rotation| rotation.step);
        let nearest = (row + step / 2) / step * step;
        if factor.start < nearest && nearest < factor.end && row > factor.start + 1 { nearest } else { row }
    }

    fn cut(self, node: &Node, row: usize) -> Vec<Node> {
        let at = node.partition_point(|factor| factor.end <= row);
        let whole = node[at];
        let child = |weight| {
            let parts = [
                Factor { end: row, weight, ..whole },
                Factor { start: row, weight: whole.weight - weight, ..whole },
            ];
            [&node[..at], &parts, &node[at + 1..]].concat()
        };
        (0..=whole.weight).map(child).filter(|child| self.node_size(child) > 0.0).collect()
    }

    fn may_lead(self, node: &Node) -> bool {
        let Some(rotation) = self.rotation else { return true };
        if node.iter().all(|factor| factor.end != rotation.span()) {
            return true;
        }
        let moving = || node.iter().filter(|factor| factor.end <= rotation.span());
        let weight: usize = moving().map(|factor| factor.weight).sum();
        let mut prefix_weight = 0;
        moving().all(|factor| {
            prefix_weight += factor.weight;
            prefix_weight * rotation.period >= weight * (factor.end / rotation.step)
        })
    }

    /// Deals the factors to two lists as evenly as can be, each list with its largest factor last.
    fn balance(self, node: &Node) -> Product {
        let mut factors: Vec<Factor> = node.iter().copied().filter(|factor| factor.weight > 0).collect();
        factors.sort_by(|&a, &b| self.size(a).total_cmp(&self.size(b)));
        let forced = factors.partition_point(|&factor| self.size(factor) == 1.0);
        let sizes: Vec<f64> = factors[forced..].iter().map(|&factor| self.size(factor)).collect();
        let size_of = |picks: usize| -> f64 {
            (0..sizes.len()).filter(|i| picks >> i & 1 == 1).map(|i| sizes[i]).product()
        };
        let deals = (0..1usize << sizes.len()).map(|picks| (picks, size_of(picks), size_of(!picks)));
        let (picks, long_size, short_size) = deals
            .filter(|(_, long, short)| long >= short)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((0, 1.0, 1.0));
        let is_long = |index: usize| index.checked_sub(forced).is_some_and(|i| picks >> i & 1 == 1);
        let side = |long| (0..factors.len()).filter(|&i| is_long(i) == long).map(|i| factors[i]).collect();
        Product::whole([(side(false), short_size), (side(true), long_size)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cutter(rows: usize, level: usize) -> Cutter {
        Cutter {
            rows,
            symbol_bits: 1,
            level,
            rotation: None,
            tuning: Tuning { cut: Cut::First, ..Tuning::standard() },
        }
    }

    #[test]
    fn the_products_hold_every_message_in_lists_of_bounded_length() {
        for (rows, level) in [(5, 0), (5, 5), (40, 6), (64, 10), (65, 11), (240, 5)] {
            let products: Vec<Product> = cutter(rows, level).products().collect();
            assert_eq!(products.iter().map(|p| p.short_size * p.long_size).sum::<f64>(), choose(rows, level));
            assert!(products.iter().all(|p| p.long_size <= Tuning::standard().longest_list));
        }
    }

    #[test]
    fn a_tie_in_the_cut_is_settled_by_whole_numbers() {
        // (3^6)^(2·1/6) = 9 and (7^6)^(2·2/6) = 2401, exactly.
        assert!(stays_uneven(1, 6, 729.0, 5.0, 45.0) && stays_uneven(2, 6, 117_649.0, 1.0, 2401.0));
        // One less in 10^15 is beyond what a logarithm can tell.
        assert!(stays_uneven(4, 8, 1e15, 1.0, 1e15) && !stays_uneven(4, 8, 1e15, 1.0, 1e15 - 1.0));
    }

    #[test]
    fn the_products_are_those_that_checkpoints_name_by_their_place() {
        assert_eq!([Cut::First, Cut::Second].map(digest_of), ["a96ff36a3a4986e5", "2b64d86e427d372b"]);
    }

    fn digest_of(cut: Cut) -> String {
        let tuning = Tuning { cut, ..Tuning::standard() };
        let mut cuts = String::new();
        for (rows, level) in (16..=128).flat_map(|rows| (2..=12).map(move |level| (rows, level))) {
            for rotation in
                [None, Some(Rotation { period: rows, step: 1 }), Some(Rotation { period: rows / 3, step: 3 })]
            {
                for product in (Cutter { rotation, tuning, ..cutter(rows, level) }).products().take(40) {
                    let ends = product
                        .short
                        .iter()
                        .chain(&product.long)
                        .map(|f| format!("{}-{}:{} ", f.start, f.end, f.weight));
                    cuts.extend(ends);
                }
            }
        }
        crate::text::digest(&cuts)
    }

    #[test]
    fn a_stage_that_could_never_end_still_has_short_lists() {
        for position in 0..50 {
            let (product, _) = cutter(128, 19).sample(f64::from(position) / 50.0).unwrap();
            assert!(product.long_size <= Tuning::standard().longest_list);
        }
    }
}
