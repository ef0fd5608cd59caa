//! The groups that A can have. Each acts alike on its rows and on its columns.

use num_integer::Integer;

use crate::analysis::symmetry::{powers, prime_classes};

/// More cycles, or shorter ones, leave too little symmetry to matter.
const MOST_CYCLES: usize = 7;
const SHORTEST_CYCLE: usize = 3;

/// Which weights a candidate can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Any,
    Even,
    /// Doubly even, if 8 divides the length.
    SelfDual,
}

/// The points are a border, and then cycles that one shift turns together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    /// No point or one.
    pub border: usize,
    pub cycles: usize,
    pub period: usize,
    /// The map i ↦ g·i on each cycle; 1 if there is none.
    pub multiplier: usize,
    pub multiplier_order: usize,
    /// Whether it also moves each cycle on to the next.
    pub moves_cycles: bool,
}

impl Group {
    /// All that fit an A of this size, with one multiplier for each subgroup.
    pub(super) fn all(size: usize) -> Vec<Self> {
        let mut groups = Vec::new();
        for (border, cycles) in
            (0..=1).flat_map(|border| (1..=MOST_CYCLES).map(move |cycles| (border, cycles)))
        {
            let period = (size - border) / cycles;
            if period < SHORTEST_CYCLE || border + cycles * period != size {
                continue;
            }
            for multiplier in (1..period).filter(|g| g.gcd(&period) == 1) {
                let powers = powers(multiplier, period);
                let multiplier_order = powers.len();
                if powers
                    .iter()
                    .enumerate()
                    .all(|(exponent, &power)| power >= multiplier || exponent.gcd(&multiplier_order) > 1)
                {
                    let group =
                        Self { border, cycles, period, multiplier, multiplier_order, moves_cycles: false };
                    groups.push(group);
                    groups.extend(
                        (cycles > 1 && multiplier_order.is_multiple_of(cycles))
                            .then_some(Self { moves_cycles: true, ..group }),
                    );
                }
            }
        }
        groups
    }

    pub(super) fn size(self) -> usize {
        self.border + self.cycles * self.period
    }

    pub(crate) fn order(self) -> usize {
        self.period * self.multiplier_order
    }

    /// Whether there are self-dual codes with this group, and a known way to draw them.
    pub(super) fn allows_self_dual(self) -> bool {
        self.order() % 2 == 1 && (self.border == 0 || self.size().is_multiple_of(2))
    }

    /// The element that applies the multiplier `power` times, and then shifts.
    pub(super) fn element(self, power: usize, shift: usize) -> Vec<usize> {
        let factor = (0..power).fold(1, |factor, _| factor * self.multiplier % self.period);
        let image = |point: usize| match point.checked_sub(self.border) {
            None => point,
            Some(at) => {
                let cycle = (at / self.period + if self.moves_cycles { power } else { 0 }) % self.cycles;
                self.border + cycle * self.period + (at % self.period * factor + shift) % self.period
            }
        };
        (0..self.size()).map(image).collect()
    }

    /// The rows from which the shift gives all others.
    pub(super) fn first_rows(self) -> impl Iterator<Item = usize> {
        (0..self.border).chain((0..self.cycles).map(move |cycle| self.border + cycle * self.period))
    }

    /// One generator for each class of subgroups of prime order under the shift, with that order and the size of the class.
    pub(super) fn prime_subgroups(self) -> Vec<(Vec<usize>, usize, usize)> {
        let classes = prime_classes(self.multiplier, self.period).into_iter();
        classes
            .map(|class| (self.element(class.power, class.shift), class.prime, class.conjugates))
            .filter(|(element, prime, _)| {
                (0..self.size()).all(|point| (0..*prime).fold(point, |at, _| element[at]) == point)
            })
            .collect()
    }
}
