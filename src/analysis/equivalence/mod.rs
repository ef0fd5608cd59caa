//! Equivalence of binary codes under column permutations: canonical forms and automorphism groups.
//!
//! The search is McKay's individualise-and-refine ("Practical graph isomorphism", 1981). Light
//! codewords guide it, but a leaf is judged by the whole code, so they affect only its speed.

mod guide;
mod orbits;
mod projection;
mod refine;
#[cfg(test)]
mod tests;
mod tree;

use num_bigint::BigUint;

pub(crate) use self::orbits::Orbits;
use self::refine::{Colouring, Refiner};
use super::distance::Bounds;
use super::tuning::Tuning;
use crate::code::Subject;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Word};

/// Why no answer was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undecided {
    Stopped,
    TooManyWords,
}

impl From<Stopped> for Undecided {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Canonical {
    /// The echelon form of the relabelled code. It is equal for equivalent codes, and only for them.
    pub form: Matrix,
    /// Column i of the code is column `labels[i]` of the form.
    pub labels: Vec<usize>,
    /// Permutations that generate the automorphism group.
    pub generators: Vec<Vec<usize>>,
    /// The indices along a chain of stabilisers.
    indices: Vec<usize>,
}

/// The automorphisms of a code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub order: BigUint,
    /// Each sends column i to column `images[i]`. The trivial group has none.
    pub generators: Vec<Vec<usize>>,
}

impl Group {
    /// Of independent binary rows, without listing any light word. `None` if the hull is large, or if the search
    /// would look at more than about `steps` ones of its words, or is stopped.
    pub(crate) fn by_projection(generator: &Matrix, steps: usize, control: &Control) -> Option<Self> {
        const ROUNDS_PER_NODE: usize = 3;
        let (words, length) = (projection::projected_words(generator)?, generator.width());
        let node_steps =
            ROUNDS_PER_NODE * words.iter().map(|word| word.weight()).sum::<usize>() + length * length;
        let (refiner, root) = (Refiner::new(length, &words), Colouring::new(length, Word::ZERO));
        Some(tree::search(generator, refiner, root, steps / node_steps.max(1), control).ok()?.group())
    }
}

impl Canonical {
    pub(crate) fn of(generator: &Matrix, tuning: Tuning, control: &Control) -> Result<Self, Undecided> {
        let words = guide::guide_words(generator, tuning, control)?;
        Ok(Self::guided(generator, &words, Word::ZERO, control)?)
    }

    /// For a code of small dimension. Columns in `marked` may trade places only with each other.
    pub(crate) fn of_small(generator: &Matrix, marked: Word, control: &Control) -> Result<Self, Stopped> {
        Self::guided(generator, &guide::of_small_code(generator), marked, control)
    }

    fn guided(generator: &Matrix, words: &[Word], marked: Word, control: &Control) -> Result<Self, Stopped> {
        tree::search(
            generator,
            Refiner::new(generator.width(), words),
            Colouring::new(generator.width(), marked),
            usize::MAX,
            control,
        )
    }

    pub(crate) fn group_order(&self) -> BigUint {
        self.indices.iter().copied().map(BigUint::from).product()
    }

    pub(crate) fn group(&self) -> Group {
        let mut seen = std::collections::BTreeSet::new();
        let generators = self
            .generators
            .iter()
            .filter(|images| !images.is_sorted() && seen.insert(*images))
            .cloned()
            .collect();
        Group { order: self.group_order(), generators }
    }

    /// A short text that equivalent codes share. Others share it with odds of 2^-64.
    pub(crate) fn fingerprint(&self) -> String {
        crate::text::digest(&self.form.digits().join("\n"))
    }

    /// Where each column of this code goes in `other`, if the two are equivalent.
    pub(crate) fn map_to(&self, other: &Self) -> Option<Vec<usize>> {
        (self.form == other.form).then(|| relabelling(&self.labels, &other.labels))
    }
}

/// Sends each column to the one that has the same label under `to`.
fn relabelling(from: &[usize], to: &[usize]) -> Vec<usize> {
    let mut holder = vec![0; to.len()];
    to.iter().enumerate().for_each(|(column, &label)| holder[label] = column);
    from.iter().map(|&label| holder[label]).collect()
}

/// An invariant that tells two codes apart, with its value for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    Lengths(usize, usize),
    Dimensions(usize, usize),
    HullDimensions(usize, usize),
    Distances(Bounds, Bounds),
    Counts { weight: usize, first: u64, second: u64 },
    CanonicalForms,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Equivalence {
    /// Column i of the first code goes to column `images[i]` of the second.
    Yes {
        images: Vec<usize>,
    },
    No(Difference),
}

pub(crate) fn compare(
    first: &Matrix,
    second: &Matrix,
    tuning: Tuning,
    control: &Control,
) -> Result<Equivalence, Undecided> {
    let no = |difference| Ok(Equivalence::No(difference));
    let differ = |difference: fn(usize, usize) -> Difference, measure: fn(&Matrix) -> usize| {
        let (a, b) = (measure(first), measure(second));
        (a != b).then(|| difference(a, b))
    };
    let hull = |code: &Matrix| Subject::spanned_by(code).hull_dimension().unwrap_or(0);
    let quick = differ(Difference::Lengths, Matrix::width)
        .or_else(|| differ(Difference::Dimensions, Matrix::height))
        .or_else(|| differ(Difference::HullDimensions, hull));
    if let Some(reason) = quick {
        return no(reason);
    }
    if first.echelon() == second.echelon() {
        return Ok(Equivalence::Yes { images: (0..first.width()).collect() });
    }
    if let Some(reason) = guide::light_difference(first, second, tuning, control)? {
        return no(reason);
    }
    match Canonical::of(first, tuning, control)?.map_to(&Canonical::of(second, tuning, control)?) {
        Some(images) => Ok(Equivalence::Yes { images }),
        None => no(Difference::CanonicalForms),
    }
}
