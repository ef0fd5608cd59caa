//! The symmetries that a proof uses. Most show in the order of a matrix's columns.
//!
//! A short list of likely permutations is tried against the code itself, so no label is trusted:
//! shifts within blocks (circulants, bordered or not, and cyclic codes) and the multipliers
//! i ↦ g·i of cyclic and extended cyclic codes.

mod affine;
mod hidden;
mod orbits;

use std::cmp::Reverse;

use num_integer::Integer;

pub(crate) use self::affine::{AffineGroup, OrbitBound, powers, prime_classes};
use self::orbits::{Orbits, Permutation};
use crate::gf2::{Matrix, Ring, Word};

/// Automorphisms that are tried, the longest period first. Later ones would save too little.
const MOST_TRIED: usize = 8;

/// An automorphism that comes round in `period` steps. It shifts the first `period × step` bits of an
/// information set by `step` places, and fixes the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rotation {
    pub period: usize,
    pub step: usize,
}

impl Rotation {
    /// How many bits move.
    pub(crate) fn span(self) -> usize {
        self.period * self.step
    }

    pub(crate) fn turn(self, word: Word, steps: usize) -> Word {
        word & !Word::ones(self.span()) | word.rotated(steps * self.step, self.span())
    }

    /// Whether the first steps, however many, hold no more than their share of the moving ones.
    ///
    /// By the cycle lemma, every word has a turn that does.
    pub(crate) fn leads(self, word: Word) -> bool {
        let moving = word & Word::ones(self.span());
        let weight = moving.weight();
        (1..).zip(moving.support()).all(|(ones, bit)| ones * self.period <= weight * (bit / self.step + 1))
    }

    /// The same from the other end: each prefix holds at least its share.
    pub(crate) fn is_front_heavy(self, word: Word) -> bool {
        let moving = word & Word::ones(self.span());
        let weight = moving.weight();
        moving.support().enumerate().all(|(before, bit)| before * self.period >= weight * (bit / self.step))
    }
}

/// Two information sets, each in the order of its rotation.
type Sides = [(Vec<usize>, Rotation); 2];

/// Two information sets that one automorphism keeps.
pub(crate) struct RotatingSplit {
    pub sides: Sides,
    /// Whether another automorphism exchanges them.
    pub is_mirrored: bool,
    /// Each side in the order of a multiplier, if there is one that fixes the first member of both, and if
    /// the rotation can bring every moving member there.
    pub multiplied: Option<Sides>,
    /// Whether the order of the columns does not show it.
    pub is_hidden: bool,
}

/// A code in a form that tests membership quickly.
struct Membership {
    reduced: Matrix,
    pivots: Vec<usize>,
}

impl Membership {
    fn of(generator: &Matrix) -> Self {
        let (reduced, pivots) = generator.echelon();
        Self { reduced, pivots }
    }

    fn holds_image(&self, generator: &Matrix, images: &[usize]) -> bool {
        let images = generator.ring().bits_of(images);
        generator
            .rows()
            .iter()
            .all(|row| self.reduced.remainder(&self.pivots, row.permuted(&images)).is_zero())
    }
}

/// Splits a rate-1/2 code into two information sets that one automorphism keeps.
pub(crate) fn rotating_split(generator: &Matrix, may_be_hidden: bool) -> Option<RotatingSplit> {
    let (n, length) = (generator.height(), generator.width());
    if length != 2 * n {
        return None;
    }
    let (code, columns) = (Membership::of(generator), generator.residue().transpose());
    let split = |mut groups: Vec<Orbits>| {
        // Generators of one group have the same orbits, and would fail alike.
        groups.dedup_by_key(|orbits| orbits.sets());
        groups.iter().take(MOST_TRIED).find_map(|orbits| orbits.split(columns.rows(), n))
    };
    let evident = split(evident_groups(generator, &code));
    let is_hidden = evident.is_none() && may_be_hidden && generator.ring() == Ring::Binary;
    let elements = if is_hidden { hidden::elements(generator) } else { Vec::new() };
    let mut sides = evident.or_else(|| split(hidden::cyclic_groups(&elements)))?;
    hidden::align(&mut sides, &elements);
    sides.iter_mut().for_each(|(_, rotation)| rotation.step *= generator.ring().bits());
    let [left, right] = sides.each_ref().map(|(set, _)| set.iter().copied().collect::<Word>());
    let is_mirrored = exchanges(n)
        .chain(elements)
        .any(|exchange| left.permuted(&exchange.0) == right && code.holds_image(generator, &exchange.0));
    let multiplied = multiplied(&sides, |images| code.holds_image(generator, images))
        .filter(|_| generator.ring() == Ring::Binary);
    Some(RotatingSplit { sides, is_mirrored, multiplied, is_hidden })
}

/// The longest period first.
fn evident_groups(generator: &Matrix, code: &Membership) -> Vec<Orbits> {
    let (n, length) = (generator.height(), generator.width());
    let in_halves =
        Layout::all(n).filter(|_| length == 2 * n).map(|layout| layout.shift().repeated_on_both_halves());
    let whole = Layout::all(length).map(Layout::shift);
    let mut groups = Vec::new();
    for candidate in in_halves.chain(whole).chain(multipliers(length)) {
        if code.holds_image(generator, &candidate.0) {
            groups.extend(candidate.powers().filter_map(|power| Orbits::of(&power)));
        }
    }
    groups.sort_by_key(|orbits| Reverse(orbits.period));
    groups
}

/// The sides in the order of the longest automorphism i ↦ g·i, if each side is one cycle.
fn multiplied(sides: &Sides, is_automorphism: impl Fn(&[usize]) -> bool) -> Option<Sides> {
    let period = Some(sides[0].1.period).filter(|_| sides.iter().all(|(_, rotation)| rotation.step == 1))?;
    let cycles =
        sides.iter().flat_map(|(set, _)| [&set[..period]].into_iter().chain(set[period..].chunks(1)));
    let shifts = Orbits { period, cycles: cycles.map(<[usize]>::to_vec).collect() };
    let found =
        shifts.multipliers(is_automorphism).filter_map(|g| Orbits::of(&Permutation(shifts.affine(g, 0))));
    let orbits = found.max_by_key(|orbits| orbits.period)?;
    Some(sides.each_ref().map(|(set, _)| {
        orbits.interleave(&orbits.cycles.iter().filter(|cycle| set.contains(&cycle[0])).collect::<Vec<_>>())
    }))
}

/// The halves change places, plainly or with each block reversed.
fn exchanges(n: usize) -> impl Iterator<Item = Permutation> {
    let reversals = Layout::all(n).map(Layout::reversal).chain([Permutation((0..n).collect())]);
    reversals.map(move |reversal| {
        Permutation(reversal.repeated_on_both_halves().0.iter().map(|image| (image + n) % (2 * n)).collect())
    })
}

/// A permutation that carries a rate-1/2 code onto its dual, if one shows.
pub(crate) fn evident_duality(generator: &Matrix, dual: &Matrix) -> Option<Vec<usize>> {
    let (n, length) = (generator.height(), generator.width());
    let dual = Membership::of(dual);
    exchanges(n).chain(multipliers(length)).map(|p| p.0).find(|images| dual.holds_image(generator, images))
}

/// Points in equal blocks, with at most one border point at either end.
#[derive(Clone, Copy)]
struct Layout {
    points: usize,
    first: usize,
    blocks: usize,
    block_size: usize,
}

impl Layout {
    fn all(points: usize) -> impl Iterator<Item = Self> {
        [(0, 0), (1, 1), (0, 1)].into_iter().flat_map(move |(first, border)| {
            let body = points.saturating_sub(border);
            let sizes = (3..=body).rev().filter(move |size| body % size == 0);
            sizes.map(move |block_size| Self { points, first, blocks: body / block_size, block_size })
        })
    }

    fn within_blocks(self, map: impl Fn(usize) -> usize) -> Permutation {
        let image = |point: usize| match point.checked_sub(self.first) {
            Some(at) if at < self.blocks * self.block_size => {
                point - at % self.block_size + map(at % self.block_size) % self.block_size
            }
            _ => point,
        };
        Permutation((0..self.points).map(image).collect())
    }

    fn shift(self) -> Permutation {
        self.within_blocks(|at| at + 1)
    }

    fn reversal(self) -> Permutation {
        self.within_blocks(|at| self.block_size - at)
    }
}

/// The maps i ↦ g·i on all points but the first or the last.
fn multipliers(length: usize) -> impl Iterator<Item = Permutation> {
    let modulus = length.saturating_sub(1);
    let units = move |first| {
        let layout = Layout { points: length, first, blocks: 1, block_size: modulus };
        (2..modulus).filter(move |g| g.gcd(&modulus) == 1).map(move |g| layout.within_blocks(|at| g * at))
    };
    [0, 1].into_iter().flat_map(units)
}
