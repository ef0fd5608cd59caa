//! Lists of partial sums, and the message behind each entry.
//!
//! A factor lists its messages by their last nonzero symbol, and then in the same way by the rest.
//! So the list for fewer rows is a prefix, and an index gives its message back without any table.

use super::packed::Packed;
use super::products::{Factor, Product};
use crate::analysis::combinatorics::choose;
use crate::gf2::{Matrix, Ring, Word};

/// The nonzero symbols, each with its weight.
fn symbols(ring: Ring) -> &'static [(u8, usize)] {
    match ring {
        Ring::Binary => &[(1, 1)],
        Ring::Z4 => &[(1, 1), (3, 1), (2, 2)],
    }
}

fn count(ring: Ring, rows: usize, weight: usize) -> usize {
    choose(rows * ring.bits(), weight) as usize
}

/// How much of a list is left as terms, which are added to its base only as they are needed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    /// The first so many factors.
    factors: usize,
    /// Whether the last row of each message is too.
    last_row: bool,
    pub terms: f64,
    pub base: f64,
}

impl Shape {
    pub(super) fn flat(size: f64) -> Self {
        Self { factors: 0, last_row: false, terms: 1.0, base: size }
    }

    /// That of a staircase's list in the join, which has a term for each step.
    pub(super) fn by_steps(factor: Factor) -> Self {
        let rows = factor.end - factor.start;
        Self {
            factors: 0,
            last_row: true,
            terms: (rows + 1 - factor.weight) as f64,
            base: choose(rows - 1, factor.weight - 1),
        }
    }

    /// The shapes of a binary list. Over Z4 it must be flat, since a Gray image is no XOR of two.
    /// Those with a base of over `longest` are left out, unless all are.
    pub(super) fn all(factors: &[Factor], size: f64, longest: f64) -> Vec<Self> {
        let mut shapes = vec![Self::flat(size)];
        let mut terms = 1.0;
        for (index, factor) in factors.iter().enumerate() {
            let rows = factor.end - factor.start;
            if terms > 1.0 {
                shapes.push(Self { factors: index, last_row: false, terms, base: size / terms });
            }
            if index + 1 == factors.len() && factor.weight > 1 {
                let last = Self::by_steps(*factor);
                shapes.push(Self { factors: index, terms: terms * last.terms, ..last });
            }
            terms *= choose(rows, factor.weight);
        }
        let longest = longest.max(shapes.iter().map(|shape| shape.base).fold(size, f64::min));
        shapes.retain(|shape| shape.base <= longest);
        shapes
    }
}

/// Stands for its sums with a prefix of the base.
#[derive(Clone, Copy)]
pub(super) struct Term<W> {
    pub word: W,
    /// Which of the list's prefixes.
    pub prefix: usize,
    /// How many sums come before.
    offset: usize,
}

/// The *place* of a sum is the number of its term, above the number of its word in the base.
pub(super) struct List<W> {
    pub base: Vec<W>,
    /// Lengths in rising order. The last is that of the base.
    pub prefixes: Vec<usize>,
    pub terms: Vec<Term<W>>,
    pub base_bits: u32,
    /// In a staircase, how many sums come before each step, and then all.
    before_steps: Vec<u32>,
}

impl<W> Default for List<W> {
    fn default() -> Self {
        Self {
            base: Vec::new(),
            prefixes: Vec::new(),
            terms: Vec::new(),
            base_bits: 0,
            before_steps: Vec::new(),
        }
    }
}

impl<W: Packed> List<W> {
    #[inline(always)]
    fn fill(&mut self, matrix: &Matrix, factors: &[Factor], shape: Shape, offset: Word) {
        let (mut heads, mut rest) = (Vec::new(), factors[shape.factors..].to_vec());
        fill_side(&mut heads, matrix, &factors[..shape.factors], Word::ZERO);
        let mut rows = vec![Word::ZERO];
        self.prefixes.clear();
        if let Some(last) = rest.last_mut().filter(|_| shape.last_row) {
            rows =
                (last.weight - 1..last.end - last.start).map(|turn| matrix.rows()[last.row(turn)]).collect();
            *last = last.but_last();
            self.prefixes.extend(
                (last.weight..last.end - last.start).map(|rows| count(Ring::Binary, rows, last.weight)),
            );
        }
        fill_side(&mut self.base, matrix, &rest, offset);
        self.prefixes.push(self.base.len());
        self.base_bits = self.base.len().next_power_of_two().ilog2();
        self.terms.clear();
        let mut offset = 0;
        for head in heads {
            for (prefix, &row) in rows.iter().enumerate() {
                self.terms.push(Term { word: W::from_word(row) ^ head, prefix, offset });
                offset += self.prefixes[prefix];
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.terms.last().map_or(0, |term| term.offset + self.base.len())
    }

    #[inline(always)]
    fn parts(&self, place: u32) -> (&Term<W>, usize) {
        (&self.terms[(place >> self.base_bits) as usize], place as usize & ((1 << self.base_bits) - 1))
    }

    #[inline(always)]
    pub(super) fn word(&self, place: u32) -> W {
        // Counting weights asks for millions of words, nearly all from flat lists.
        let (term, at) =
            if let [term] = &self.terms[..] { (term, place as usize) } else { self.parts(place) };
        term.word ^ self.base[at]
    }

    /// Each run of at most `most` sums that have one term: its first place, the term, and its part of the base.
    pub(super) fn runs(&self, most: usize) -> impl Iterator<Item = (u32, W, &[W])> {
        (0u32..).zip(&self.terms).flat_map(move |(number, term)| {
            let runs = self.base[..self.prefixes[term.prefix]].chunks(most).enumerate();
            runs.map(move |(index, run)| (number << self.base_bits | (index * most) as u32, term.word, run))
        })
    }

    /// How many of its sums go with the one at `index` in the other list of a staircase.
    #[inline(always)]
    pub(super) fn reach(&self, other: &Self, index: usize, steps: usize) -> usize {
        let step = other.before_steps.partition_point(|&before| before as usize <= index) - 1;
        self.before_steps[steps.saturating_sub(step).min(self.before_steps.len() - 1)] as usize
    }

    /// Where the sum would stand in a flat list.
    #[inline(always)]
    pub(super) fn index(&self, place: u32) -> u32 {
        let (term, at) = self.parts(place);
        (term.offset + at) as u32
    }
}

/// The Gray images of a product's two lists, one negated, so that the redundancy weight of a
/// message is the weight of an XOR.
pub(super) struct Lists<W> {
    pub short: List<W>,
    pub long: List<W>,
    /// See [`Product::steps`].
    pub steps: Option<usize>,
}

impl<W> Default for Lists<W> {
    fn default() -> Self {
        Self { short: List::default(), long: List::default(), steps: None }
    }
}

impl<W: Packed> Lists<W> {
    #[inline(always)]
    pub(super) fn fill(&mut self, matrix: &Matrix, offset: Word, product: &Product, shapes: [Shape; 2]) {
        let ring = matrix.ring();
        let sides = [(&mut self.short, &product.short, offset), (&mut self.long, &product.long, Word::ZERO)];
        for ((list, factors, offset), shape) in sides.into_iter().zip(shapes) {
            list.fill(matrix, factors, shape, offset);
            list.before_steps.clear();
            if let ([factor], Some(_)) = (&factors[..], product.steps) {
                let rows = factor.weight - 1..=factor.end - factor.start;
                list.before_steps.extend(rows.map(|rows| count(ring, rows, factor.weight) as u32));
            }
        }
        self.steps = product.steps;
        if ring == Ring::Z4 {
            self.short
                .base
                .iter_mut()
                .for_each(|sum| *sum = W::from_word(ring.gray(ring.negate(sum.to_word()))));
            self.long.base.iter_mut().for_each(|sum| *sum = W::from_word(ring.gray(sum.to_word())));
        }
    }
}

#[inline(always)]
fn fill_side<W: Packed>(list: &mut Vec<W>, matrix: &Matrix, factors: &[Factor], offset: Word) {
    let ring = matrix.ring();
    list.clear();
    let Some((&first, rest)) = factors.split_first() else { return list.push(W::from_word(offset)) };
    fill_factor(list, matrix, first, offset);
    let mut sums = Vec::new();
    for &factor in rest {
        fill_factor(&mut sums, matrix, factor, Word::ZERO);
        let earlier = list.clone();
        list.clear();
        list.reserve(earlier.len() * sums.len());
        for first in earlier {
            append_sums(list, first, &sums, ring);
        }
    }
}

#[inline(always)]
fn append_sums<W: Packed>(list: &mut Vec<W>, term: W, words: &[W], ring: Ring) {
    match ring {
        Ring::Binary => list.extend(words.iter().map(|&word| word ^ term)),
        Ring::Z4 => list.extend(words.iter().map(|&word| word.add(term, Ring::Z4))),
    }
}

#[inline(always)]
fn fill_factor<W: Packed>(list: &mut Vec<W>, matrix: &Matrix, factor: Factor, offset: Word) {
    let ring = matrix.ring();
    let rows = factor.end - factor.start;
    let mut by_weight = vec![vec![W::from_word(offset)]];
    for weight in 1..=factor.weight {
        // The last rows are needed for the weight that is still to come.
        let usable = rows - (factor.weight - weight).div_ceil(ring.bits());
        // The longest goes into memory that is already paged in.
        let mut sums = if weight == factor.weight { std::mem::take(list) } else { Vec::new() };
        sums.clear();
        sums.reserve(count(ring, usable, weight));
        for last in 0..usable {
            let row = matrix.rows()[factor.row(last)];
            for &(symbol, used) in symbols(ring).iter().filter(|(_, used)| *used <= weight) {
                let term = W::from_word(ring.scale(row, symbol));
                let lighter = &by_weight[weight - used][..count(ring, last, weight - used)];
                append_sums(&mut sums, term, lighter, ring);
            }
        }
        by_weight.push(sums);
    }
    *list = by_weight.swap_remove(factor.weight);
}

/// The Gray image of the message at `index` in the list made from `factors`.
pub(super) fn message(ring: Ring, factors: &[Factor], mut index: usize) -> Word {
    let mut message = Word::ZERO;
    for factor in factors.iter().rev() {
        let (mut rows, mut weight) = (factor.end - factor.start, factor.weight);
        let size = count(ring, rows, weight);
        let mut place = index % size;
        index /= size;
        while weight > 0 {
            rows -= 1;
            let Some(past) = place.checked_sub(count(ring, rows, weight)) else { continue };
            place = past;
            for &(symbol, used) in symbols(ring) {
                let block = count(ring, rows, weight - used);
                if place < block {
                    ring.set_symbol(&mut message, factor.row(rows), symbol);
                    weight -= used;
                    break;
                }
                place -= block;
            }
        }
    }
    ring.gray(message)
}
