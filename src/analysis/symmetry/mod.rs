//! Symmetries that show in the order of a matrix's columns.
//!
//! A short list of likely permutations is tried against the code itself, so no label is trusted:
//! shifts within blocks (circulants, bordered or not, and cyclic codes) and the multipliers
//! i ↦ g·i of cyclic and extended cyclic codes.

mod affine;

use std::cmp::Reverse;

use num_integer::Integer;

pub(crate) use self::affine::{AffineGroup, OrbitBound, powers, prime_classes};
use crate::code::Basis;
use crate::gf2::permutation::cycles;
use crate::gf2::{Matrix, Random, Ring, Word};

/// Arrangements of the orbits that are tried before an automorphism is given up. About one in ten works.
const ORBIT_SHUFFLES: usize = 80;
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

/// Two information sets that one automorphism keeps.
pub(crate) struct RotatingSplit {
    /// Each in the order of its rotation.
    pub sides: [(Vec<usize>, Rotation); 2],
    /// Whether another automorphism exchanges them.
    pub is_mirrored: bool,
    /// Each side in the order of a multiplier, if there is one that fixes the first member of both, and if
    /// the rotation can bring every moving member there.
    pub multiplied: Option<[(Vec<usize>, Rotation); 2]>,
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
pub(crate) fn rotating_split(generator: &Matrix) -> Option<RotatingSplit> {
    let (n, length) = (generator.height(), generator.width());
    if length != 2 * n {
        return None;
    }
    let (code, columns) = (Membership::of(generator), generator.residue().transpose());
    let mut sides = evident_groups(generator, &code)
        .iter()
        .take(MOST_TRIED)
        .find_map(|orbits| orbits.split(columns.rows(), n))?;
    sides.iter_mut().for_each(|(_, rotation)| rotation.step *= generator.ring().bits());
    let [left, right] = sides.each_ref().map(|(set, _)| set.iter().copied().collect::<Word>());
    let is_mirrored = exchanges(n)
        .any(|exchange| left.permuted(&exchange.0) == right && code.holds_image(generator, &exchange.0));
    let multiplied = multiplied(&sides, |images| code.holds_image(generator, images))
        .filter(|_| generator.ring() == Ring::Binary);
    Some(RotatingSplit { sides, is_mirrored, multiplied })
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
    // Generators of one group have the same orbits, and would fail alike.
    groups.dedup_by_key(|orbits| {
        orbits.cycles.iter().map(|cycle| cycle.iter().copied().collect()).collect::<Vec<Word>>()
    });
    groups
}

/// The sides in the order of the longest automorphism i ↦ g·i, if each side is one cycle.
fn multiplied(
    sides: &[(Vec<usize>, Rotation); 2],
    is_automorphism: impl Fn(&[usize]) -> bool,
) -> Option<[(Vec<usize>, Rotation); 2]> {
    let size = sides[0].1.period;
    let multiplier = |g: usize| {
        let mut images: Vec<usize> = (0..2 * sides[0].0.len()).collect();
        sides.iter().for_each(|(set, _)| (0..size).for_each(|i| images[set[i]] = set[i * g % size]));
        Permutation(images)
    };
    let units =
        (2..size).filter(|g| g.gcd(&size) == 1 && sides.iter().all(|(_, rotation)| rotation.step == 1));
    let found =
        units.map(multiplier).filter(|map| is_automorphism(&map.0)).filter_map(|map| Orbits::of(&map));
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

struct Permutation(Vec<usize>);

impl Permutation {
    fn repeated_on_both_halves(self) -> Self {
        Self(self.0.iter().copied().chain(self.0.iter().map(|image| image + self.0.len())).collect())
    }

    /// One generator of each subgroup.
    fn powers(&self) -> impl Iterator<Item = Self> {
        let period = cycles(&self.0).iter().fold(1, |period, cycle| period.lcm(&cycle.len()));
        let power =
            |exponent| Self((0..self.0.len()).map(|i| (0..exponent).fold(i, |at, _| self.0[at])).collect());
        (1..period).filter(move |exponent| period % exponent == 0).map(power)
    }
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

/// The cycles of a permutation, when each is a fixed point or has the full period.
struct Orbits {
    period: usize,
    cycles: Vec<Vec<usize>>,
}

impl Orbits {
    fn of(permutation: &Permutation) -> Option<Self> {
        let cycles = cycles(&permutation.0);
        let period = cycles.iter().map(Vec::len).max()?;
        let regular = cycles.iter().all(|cycle| cycle.len() == 1 || cycle.len() == period);
        (regular && period >= 3).then_some(Self { period, cycles })
    }

    fn split(&self, columns: &[Word], n: usize) -> Option<[(Vec<usize>, Rotation); 2]> {
        let mut cycles: Vec<&Vec<usize>> = self.cycles.iter().collect();
        let mut random = Random::new(0);
        for _ in 0..ORBIT_SHUFFLES.min(cycles.len().pow(2)) {
            cycles.sort_by_key(|cycle| Reverse(cycle.len()));
            let mut bases = [Basis::default(), Basis::default()];
            let mut sides = [Vec::new(), Vec::new()];
            let placed = cycles.iter().all(|&cycle| {
                (0..2).any(|side| {
                    let mut grown = bases[side].clone();
                    let fits = cycle.iter().all(|&column| grown.insert(columns[column]));
                    if fits {
                        bases[side] = grown;
                        sides[side].push(cycle);
                    }
                    fits
                })
            });
            if placed && bases[0].dimension() == n {
                return Some(sides.map(|side| self.interleave(&side)));
            }
            random.shuffle(&mut cycles);
        }
        None
    }

    fn interleave(&self, cycles: &[&Vec<usize>]) -> (Vec<usize>, Rotation) {
        let (moving, fixed): (Vec<&Vec<usize>>, Vec<_>) = cycles.iter().partition(|cycle| cycle.len() > 1);
        let steps = (0..self.period).flat_map(|step| moving.iter().map(move |cycle| cycle[step]));
        let members = steps.chain(fixed.iter().map(|cycle| cycle[0])).collect();
        (members, Rotation { period: self.period, step: moving.len() })
    }
}
