//! Choosing the codewords that guide the search.
//!
//! Weights are taken in rising order, and of each only the words that lighter ones do not span.
//! Every choice here depends on the code alone, so equivalent codes get corresponding words.

use super::refine::{Colouring, Refiner};
use super::{Difference, Undecided};
use crate::analysis::distance::Proof;
use crate::analysis::enumerate::{Coset, LightWords};
use crate::analysis::meter::Meter;
use crate::analysis::tuning::Tuning;
use crate::code::Basis;
use crate::control::{Activity, Control, Progress, Stopped};
use crate::gf2::{Matrix, Ring, Word};

/// Up to this dimension, listing every word is the quickest way.
const SMALL_DIMENSION: usize = 13;
const MOST_WORDS: usize = 4_000_000;

pub(super) fn guide_words(
    generator: &Matrix,
    tuning: Tuning,
    control: &Control,
) -> Result<Vec<Word>, Undecided> {
    // A code and its dual have the same automorphisms, and the smaller has fewer light words.
    let dual = (2 * generator.height() > generator.width()).then(|| generator.null_space());
    let code = dual.as_ref().unwrap_or(generator);
    let Some(mut proof) = Proof::new(code, tuning)
        .filter(|_| code.height() > SMALL_DIMENSION.min(tuning.symmetry_from_dimension))
    else {
        return Ok(of_small_code(code));
    };
    control.report(Progress::open_ended(Activity::CanonicalForm));
    let distance = proof.finish(control)?.bounds.lower;
    let (mut words, mut span) = (Vec::new(), Basis::default());
    for weight in (distance..=code.width()).filter(|&weight| proof.plan().round_down(weight) == weight) {
        let light = LightWords::new(proof.plan(), Coset::Code, weight);
        let meter = Meter::new(control, Activity::CanonicalForm, light.nanos());
        let new = light.list(
            MOST_WORDS.saturating_sub(words.len()),
            |word| !span.contains(word),
            &meter,
            control,
        )?;
        for word in new.ok_or(Undecided::TooManyWords)? {
            if span.dimension() < code.height() {
                span.insert(word);
            }
            words.push(word);
        }
        if span.dimension() == code.height() || tell_all_columns_apart(&words, code.width()) {
            break;
        }
    }
    control.report(Progress::open_ended(Activity::CanonicalForm));
    Ok(words)
}

fn tell_all_columns_apart(words: &[Word], length: usize) -> bool {
    let mut colouring = Colouring::new(length, Word::ZERO);
    Refiner::new(length, words).refine(&mut colouring, &[]);
    colouring.is_discrete()
}

pub(super) fn of_small_code(generator: &Matrix) -> Vec<Word> {
    let all = Ring::Binary.subset_sums(generator.rows());
    let weights: Vec<u16> = crate::kernel::Backend::current().run(
        #[inline(always)]
        || all.iter().map(|word| word.weight() as u16).collect(),
    );
    let (mut words, mut span) = (Vec::new(), Basis::default());
    for weight in 1..=generator.width() as u16 {
        if span.dimension() == generator.height() {
            break;
        }
        let lighter = words.len();
        words.extend(
            all.iter()
                .zip(&weights)
                .filter(|&(&word, &w)| w == weight && !span.contains(word))
                .map(|(&word, _)| word),
        );
        words[lighter..].iter().for_each(|&word| _ = span.insert(word));
    }
    words
}

/// A difference between the lightest words of two codes, which is easier to check by hand than one
/// between canonical forms.
pub(super) fn light_difference(
    first: &Matrix,
    second: &Matrix,
    tuning: Tuning,
    control: &Control,
) -> Result<Option<Difference>, Stopped> {
    let (Some(mut a), Some(mut b)) = (Proof::new(first, tuning), Proof::new(second, tuning)) else {
        return Ok(None);
    };
    let meter = Meter::silent();
    control.report(Progress::open_ended(Activity::Distance));
    while !(a.is_finished() && b.is_finished()) {
        a.step(&meter, control, &|_, _| {})?;
        b.step(&meter, control, &|_, _| {})?;
        let (a, b) = (a.distance().bounds, b.distance().bounds);
        if a.upper < b.lower || b.upper < a.lower {
            return Ok(Some(Difference::Distances(a, b)));
        }
    }
    let weight = a.distance().bounds.upper.min(b.distance().bounds.upper);
    let count = |proof: &Proof| -> Result<u64, Stopped> {
        let counts = LightWords::new(proof.plan(), Coset::Code, weight).count(u64::MAX, &meter, control)?;
        Ok(counts.and_then(|counts| counts.get(weight).copied()).unwrap_or(0))
    };
    let (a, b) = (count(&a)?, count(&b)?);
    Ok((a != b).then_some(Difference::Counts { weight, first: a, second: b }))
}
