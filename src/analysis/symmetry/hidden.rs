//! Symmetries that shuffled columns hide. What is found here is part of the third cut, and so must never change.

use std::cmp::Reverse;

use super::{Orbits, Permutation, Sides, powers};
use crate::analysis::equivalence::Group;
use crate::control::Control;
use crate::gf2::{Matrix, Random};

/// The search may take 2^(dimension/2 − this) steps, which is far below the proof for a good code. One with no
/// symmetry needs only a few thousand. The most is about a twentieth of a second, since it cannot be cancelled.
const STEP_BITS_BELOW_PROOF: usize = 7;
const STEP_BITS: [usize; 2] = [17, 26];
/// A code with a lighter row has a short proof.
const LEAST_ROW_SHARE: usize = 5;
/// Every subgroup that is worth using is met among so many random elements.
const ELEMENTS: usize = 64;

/// Random automorphisms of a binary code: none if it has none, or if they are not quickly found.
pub(super) fn elements(generator: &Matrix) -> Vec<Permutation> {
    let dimension = generator.height();
    let steps = 1 << (dimension / 2).saturating_sub(STEP_BITS_BELOW_PROOF).clamp(STEP_BITS[0], STEP_BITS[1]);
    let is_long = generator.rows().iter().all(|row| row.weight() * LEAST_ROW_SHARE >= dimension);
    let Some(Group { mut generators, .. }) =
        is_long.then(|| Group::by_projection(generator, steps, &Control::new())).flatten()
    else {
        return Vec::new();
    };
    // Each generator in turn is multiplied by a random one, which soon mixes them. A lone one needs a copy to mix with.
    generators.extend_from_within(..);
    let (mut random, count) = (Random::new(0), generators.len());
    let next = |turn: usize| {
        let (at, other) = (turn % count, (turn + 1 + random.below(count - 1)) % count);
        generators[at] = generators[at].iter().map(|&image| generators[other][image]).collect();
        Permutation(generators[at].clone())
    };
    (0..if count > 0 { ELEMENTS } else { 0 }).map(next).collect()
}

pub(super) fn cyclic_groups(elements: &[Permutation]) -> Vec<Orbits> {
    // In a large group the period of an element may be too long to list its divisors.
    let is_tame = |element: &&Permutation| element.period() <= 2 * element.0.len();
    let powers = elements.iter().filter(is_tame).flat_map(Permutation::powers);
    let mut groups: Vec<Orbits> = powers.filter_map(|power| Orbits::of(&power)).collect();
    groups.sort_by_key(|orbits| (Reverse(orbits.period), orbits.cycles.len()));
    // Most groups of one shape are conjugate, and would fail alike.
    groups.dedup_by_key(|orbits| (orbits.period, orbits.cycles.len()));
    groups
}

/// If each side is one cycle, turns the second so that the longest multiplier among the elements shows.
pub(super) fn align(sides: &mut Sides, elements: &[Permutation]) {
    let [(first, rotation), (second, other)] = sides;
    let period = rotation.period;
    let turn = |Permutation(images): &Permutation| {
        let place = |point: usize| first[..period].iter().position(|&member| member == images[point]);
        let shift = place(first[0])?;
        let factor = (place(first[1])? + period - shift) % period;
        let fixed = (0..period).find(|&at| images[second[at]] == second[(at + shift) % period])?;
        (num_integer::gcd(factor, period) == 1).then(|| (powers(factor, period).len(), fixed))
    };
    if (rotation.step, other.step) == (1, 1)
        && let Some((_, fixed)) = elements.iter().filter_map(turn).max()
    {
        second[..period].rotate_left(fixed);
    }
}
