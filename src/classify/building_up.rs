//! Classification by the paper's building-up construction.
//!
//! One representative of each class is not enough to build from, as the paper remarks. All
//! invertible A up to row and column permutations are.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::Class;
use crate::analysis::equivalence::Canonical;
use crate::code::Systematic;
use crate::construct::building::build_up;
use crate::control::{Control, Stopped};
use crate::gf2::{Matrix, Ring, Word};

/// The invertible n×n matrices, up to row and column permutations.
pub(super) fn matrices(n: usize, control: &Control) -> Result<Vec<Systematic>, Stopped> {
    if n == 1 {
        return Ok(vec![Systematic::new(Matrix::identity(Ring::Binary, 1))]);
    }
    let right_half = Word::ones(n) << n;
    let built_from = |smaller: &Systematic| {
        let mut found = BTreeMap::new();
        let borders = (0..1u64 << (2 * n - 2))
            .map(|bits| (Word::from(bits >> (n - 1)), Word::from(bits) & Word::ones(n - 1)));
        for larger in borders.filter_map(|(x, y)| build_up(smaller, x, y).ok()) {
            // Any row can be the one that was added, so let it be a lightest.
            let rows = larger.a().rows();
            if rows.iter().all(|row| row.weight() >= rows[0].weight()) {
                found.insert(Canonical::of_small(&larger.generator(), right_half, control)?.form, larger);
            }
        }
        Ok(found)
    };
    let merge = |mut all: BTreeMap<Matrix, Systematic>, more| {
        all.extend::<BTreeMap<_, _>>(more);
        Ok(all)
    };
    Ok(matrices(n - 1, control)?
        .par_iter()
        .map(built_from)
        .try_reduce(BTreeMap::new, merge)?
        .into_values()
        .collect())
}

pub(super) fn classes(n: usize, control: &Control) -> Result<Vec<Class>, Stopped> {
    let classes: Result<BTreeSet<Option<Class>>, Stopped> =
        matrices(n, control)?.par_iter().map(|code| Class::of(code, control)).collect();
    Ok(classes?.into_iter().flatten().collect())
}
