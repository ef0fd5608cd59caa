//! Groups of maps i ↦ g·i + s, which act alike on cycles of one length.

use num_integer::Integer;

use super::{Membership, Orbits, evident_groups};
use crate::gf2::Matrix;

/// Those of a unit, from 1 until they repeat.
pub(crate) fn powers(unit: usize, period: usize) -> Vec<usize> {
    std::iter::successors(Some(1), |power| Some(power * unit % period).filter(|&next| next != 1)).collect()
}

/// A class of cyclic subgroups that are conjugate under the shifts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrimeClass {
    /// Its generator applies the multiplier so many times, and then shifts.
    pub power: usize,
    pub shift: usize,
    pub prime: usize,
    pub conjugates: usize,
}

/// They hold every subgroup of prime order. Some may have a multiple of their prime as their order.
pub(crate) fn prime_classes(multiplier: usize, period: usize) -> Vec<PrimeClass> {
    let primes = |number: usize| {
        (2..=number).filter(move |&prime| {
            number.is_multiple_of(prime) && (2..prime).all(|factor| prime % factor != 0)
        })
    };
    let factors = powers(multiplier, period);
    let of_shifts =
        primes(period).map(|prime| PrimeClass { power: 0, shift: period / prime, prime, conjugates: 1 });
    let of_multiplier = primes(factors.len()).flat_map(|prime| {
        let power = factors.len() / prime;
        // Conjugating by a shift adds a multiple of factor − 1.
        let classes = (factors[power] - 1).gcd(&period);
        (0..classes).map(move |shift| PrimeClass { power, shift, prime, conjugates: period / classes })
    });
    of_shifts.chain(of_multiplier).collect()
}

/// Whether the multiplier's fixed subcodes have no more than about a third of the dimension. A larger one takes longer
/// to enumerate than the multiplier saves.
fn fixes_little(multiplier: usize, period: usize) -> bool {
    const SPARE_CYCLES: usize = 4;
    prime_classes(multiplier, period).iter().filter(|class| class.power > 0).all(|class| {
        let points = period / class.conjugates;
        points + (period - points) / class.prime <= period / 3 + SPARE_CYCLES
    })
}

/// The images of a word that only the identity fixes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OrbitBound {
    pub words: usize,
    /// The most ones that the others can share with the first, added up over them all.
    pub shared: usize,
}

/// Automorphisms of a binary code.
pub(crate) struct AffineGroup {
    shifts: Orbits,
    multiplier: usize,
}

impl AffineGroup {
    /// The shift with the longest period that shows, and its multiplier of the highest order that fixes little.
    pub(crate) fn evident(generator: &Matrix) -> Option<Self> {
        let code = Membership::of(generator);
        let shifts = evident_groups(generator, &code).into_iter().next()?;
        let found = shifts.multipliers(|images| code.holds_image(generator, images));
        let multiplier =
            found.filter(|&g| fixes_little(g, shifts.period)).max_by_key(|&g| powers(g, shifts.period).len());
        Some(Self { multiplier: multiplier.unwrap_or(1), shifts })
    }

    /// A word that any element but the identity fixes has an image in one of these.
    pub(crate) fn fixed_subcodes(&self, generator: &Matrix) -> Vec<Matrix> {
        let factors = powers(self.multiplier, self.shifts.period);
        let subcode = |class: PrimeClass| {
            let images = self.shifts.affine(factors[class.power], class.shift);
            let moved = generator.map_rows(generator.width(), |row| row ^ row.permuted(&images));
            moved.transpose().null_space().times(generator)
        };
        prime_classes(self.multiplier, self.shifts.period).into_iter().map(subcode).collect()
    }

    /// So many elements as the multiplier has powers send one point of a cycle to another, and all keep a fixed point.
    /// The word shares most with its images if it has all its moving ones on one cycle.
    pub(crate) fn orbit(&self, weight: usize) -> OrbitBound {
        let multipliers = powers(self.multiplier, self.shifts.period).len();
        let (words, points) = (
            self.shifts.period * multipliers,
            self.shifts.cycles.iter().filter(|cycle| cycle.len() == 1).count(),
        );
        let shared = |fixed: usize| fixed * words + (weight - fixed).pow(2) * multipliers - weight;
        OrbitBound { words, shared: shared(0).max(shared(points.min(weight))) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Systematic;
    use crate::gf2::{Random, Ring, Word};
    use crate::naive;

    #[test]
    fn a_long_cycle_keeps_only_multipliers_of_odd_order_with_few_fixed_points() {
        let cases = [(23, 79), (7, 87), (126, 127), (65, 128), (22, 63)];
        assert_eq!(
            cases.map(|(multiplier, period)| fixes_little(multiplier, period)),
            [true, true, false, false, false]
        );
    }

    #[test]
    fn a_word_has_a_whole_orbit_within_the_bound_or_an_image_in_a_fixed_subcode() {
        let mut random = Random::new(55);
        for (period, multiplier, border) in
            [(7, 2, 0), (9, 4, 1), (9, 2, 0), (8, 3, 1), (10, 9, 0), (11, 3, 0)]
        {
            let factors = powers(multiplier, period);
            let row: Word = random
                .word(period)
                .support()
                .flat_map(|at| factors.iter().map(move |g| g * at % period))
                .take(factors.len())
                .collect();
            let entry = |i: usize, j: usize| {
                u8::from(i == period || j == period || row.get((j + period - i) % period))
            };
            let generator =
                Systematic::new(Matrix::from_fn(Ring::Binary, period + border, period + border, entry))
                    .generator();
            let group = AffineGroup::evident(&generator).unwrap();
            assert!(group.orbit(1).words >= period * factors.len(), "{period}");
            let elements: Vec<Vec<usize>> = powers(group.multiplier, group.shifts.period)
                .into_iter()
                .flat_map(|g| (0..group.shifts.period).map(move |shift| (g, shift)))
                .map(|(g, shift)| group.shifts.affine(g, shift))
                .collect();
            let fixed: Vec<Word> = group.fixed_subcodes(&generator).iter().flat_map(naive::words).collect();
            for word in naive::words(&generator).into_iter().filter(|word| !word.is_zero()) {
                let (images, bound) = (
                    Vec::from_iter(elements[1..].iter().map(|images| word.permuted(images))),
                    group.orbit(word.weight()),
                );
                assert!(
                    images.len() + 1 == bound.words
                        && images.iter().all(|&image| naive::contains(&generator, image))
                );
                assert!(images.iter().map(|&image| (image & word).weight()).sum::<usize>() <= bound.shared);
                assert!(!images.contains(&word) || images.iter().any(|image| fixed.contains(image)));
            }
        }
    }
}
