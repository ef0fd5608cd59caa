//! The chance that a random code with a group has no light word.
//!
//! Every figure is a guess that steers the search, and so uses only arithmetic that all machines do alike.

use num_integer::Integer;

use super::fixed::FixedSubcode;
use super::{Group, Kind, Version};
use crate::analysis::combinatorics::choose;
use crate::analysis::enumerate::Dumer;

/// A fixed subcode with fewer light words to expect is not worth a test of its own.
const LEAST_FIXED_WORDS: f64 = 0.1;
/// Subgroups of order 4 fix light words that are not counted. Trials of such groups show at least so many times the short orbits.
const UNDER_ORDER_FOUR: f64 = 2.0;
/// Nominal nanoseconds for drawing a candidate, and for dropping it in a fixed subcode in either way.
const DRAW: f64 = 1500.0;
const ELIMINATING: f64 = 8000.0;
const EXCHANGING: f64 = 2500.0;

/// e^−x, near enough.
pub(super) fn decay(x: f64) -> f64 {
    const SQUARINGS: u32 = 20;
    (0..SQUARINGS).fold(1.0 / (1.0 + x / f64::from(1 << SQUARINGS)), |power, _| power * power)
}

fn power_of_two(exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |power, _| 2.0 * power)
}

/// Codes of one size and kind, with no word lighter than `aim`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    pub size: usize,
    pub kind: Kind,
    pub distance: usize,
}

impl Aim {
    pub(super) fn divisor(self) -> usize {
        match self.kind {
            Kind::Any => 1,
            Kind::SelfDual if self.size.is_multiple_of(4) => 4,
            Kind::Even | Kind::SelfDual => 2,
        }
    }

    /// The heaviest word that spoils a candidate.
    pub(super) fn limit(self) -> usize {
        (self.distance - 1) / self.divisor() * self.divisor()
    }

    /// The light words to expect among those that an element fixes, which has `points` fixed points and else cycles of this prime length.
    fn fixed_words(self, prime: usize, points: usize) -> f64 {
        let cycles = (self.size - points) / prime;
        let of_weight = |weight: usize| {
            (0..=weight / prime)
                .map(move |whole| choose(2 * cycles, whole) * choose(2 * points, weight - whole * prime))
        };
        let vectors: f64 =
            (1..=self.limit()).filter(|weight| weight % self.divisor() == 0).flat_map(of_weight).sum();
        // Under an involution, the cycles make a word even by themselves.
        let divisor = if prime == 2 && points == 0 { 1 } else { self.divisor() };
        vectors * divisor as f64 / power_of_two(cycles + points)
    }

    /// The same among the sums of words and their images under an involution. They vanish on its fixed points, so those
    /// add no conditions.
    fn sums_with_images(self, points: usize) -> f64 {
        let cycles = (self.size - points) / 2;
        (1..=self.limit() / 2).map(|whole| choose(2 * cycles, whole)).sum::<f64>() / power_of_two(cycles)
    }

    pub(super) fn words(self) -> f64 {
        self.fixed_words(1, 0)
    }

    /// The round that drops a candidate soonest.
    pub(super) fn round(self) -> Option<Dumer> {
        Dumer::quickest(2 * self.size, self.size, self.limit(), self.words().max(1.0))
    }
}

/// What to expect of one group.
pub(super) struct Odds {
    /// Of light words.
    pub orbits: f64,
    /// How many inequivalent candidates there are, roughly.
    pub candidates: f64,
    /// Nominal, for one candidate.
    pub nanos: f64,
    /// Those worth a test, the likeliest to drop a candidate first.
    pub fixed_subcodes: Vec<FixedSubcode>,
}

impl Odds {
    pub(super) fn new(group: Group, aim: Aim, round: Dumer, version: Version) -> Self {
        // Every self-dual double circulant code has an involution that swaps and reverses its halves.
        let is_mirrored = aim.kind == Kind::SelfDual && group.cycles == 1;
        let order = (group.order() * if is_mirrored { 2 } else { 1 }) as f64;
        let (mut orbits, mut tests) = (aim.words() / order, Vec::new());
        for (element, prime, conjugates) in group.prime_subgroups() {
            let points = element.iter().enumerate().filter(|&(point, &image)| point == image).count();
            let has_sums = version == Version::Third && prime == 2 && points > 0;
            let words =
                aim.fixed_words(prime, points) + if has_sums { aim.sums_with_images(points) } else { 0.0 };
            let short_orbits = words * (prime * conjugates) as f64 / order;
            let is_deep = version == Version::Third && group.order().is_multiple_of(4);
            orbits += if is_deep { UNDER_ORDER_FOUR * short_orbits } else { short_orbits };
            tests.extend(
                FixedSubcode::under(&element, prime, aim.limit())
                    .filter(|_| words > LEAST_FIXED_WORDS)
                    .map(|test| (short_orbits, test)),
            );
        }
        if is_mirrored {
            let halves = (1..=aim.limit() / 4).map(|pairs| choose(aim.size, 2 * pairs)).sum::<f64>();
            let short_orbits = 2.0 * halves / power_of_two(aim.size / 2) / group.multiplier_order as f64;
            orbits += short_orbits;
            tests.push((short_orbits, FixedSubcode::mirrored(group, aim.limit())));
        }
        tests.sort_by(|a, b| b.0.total_cmp(&a.0));
        let passing = decay(tests.iter().map(|test| test.0).sum());
        let dropping = round.nanos() * (1.0 + 1.0 / (aim.words().max(order) * round.chance(aim.limit())));
        let testing = match version {
            Version::Second => ELIMINATING,
            Version::Third => EXCHANGING,
        };
        Self {
            orbits,
            candidates: candidates(group, aim.kind),
            nanos: DRAW + if tests.is_empty() { 0.0 } else { testing } + passing * dropping,
            fixed_subcodes: tests.into_iter().map(|test| test.1).collect(),
        }
    }
}

fn candidates(group: Group, kind: Kind) -> f64 {
    let bits = (group.cycles * group.cycles * (group.period - 1)).div_ceil(group.multiplier_order);
    let units = (1..group.period).filter(|unit| unit.gcd(&group.period) == 1).count();
    let shifts = if group.multiplier_order == 1 {
        (1..2 * group.cycles).fold(1.0, |all, _| all * group.period as f64)
    } else {
        1.0
    };
    let equivalent = shifts * (units / group.multiplier_order) as f64;
    (power_of_two(if kind == Kind::SelfDual { bits / 2 } else { bits }) / equivalent).max(1.0)
}
