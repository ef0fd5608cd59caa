//! From a candidate that survives to a likely find, and from that to a proven one.

use super::FIRST_PLACE;
use crate::analysis::distance::{Proof, Trial};
use crate::analysis::evidence::Evidence;
use crate::analysis::meter::Meter;
use crate::analysis::tuning::Tuning;
use crate::code::Systematic;
use crate::construct::recipe::bch_subcode;
use crate::control::{Activity, Control, Stopped};
use crate::gf2::Random;
use crate::search::{Family, Find, Goal, Score, Settings};

/// Stages of up to so many pairs are quick at any length.
const QUICK_PAIRS: f64 = 1e8;

/// Deletes the last rows of an invertible A, and as many columns, so that it stays invertible. Each costs at most 1 in distance.
pub(super) fn trimmed(parent: &Systematic, size: usize) -> Option<Systematic> {
    let mut a = parent.a().clone();
    while let Some(last) = a.height().checked_sub(1).filter(|&last| last >= size) {
        let inverse = a.inverse()?;
        let column = (0..=last).rfind(|&column| inverse.get(column, last) == 1)?;
        a = a.select_rows(0..last).select_columns(&a.other_columns(&[column]));
    }
    a.is_invertible().then(|| Systematic::new(a))
}

/// The codes whose distances make the score.
pub(super) fn sides(settings: &Settings, code: &Systematic) -> Vec<Systematic> {
    [code.clone()].into_iter().chain((settings.goal == Goal::Both).then(|| code.dual())).collect()
}

fn proof(code: &Systematic, distance: usize) -> Option<Proof> {
    Proof::new(&code.generator(), Tuning::usual()).map(|proof| proof.between(distance, distance))
}

/// The bound that is quickly proven, if the code likely has this distance.
pub(super) fn likely(
    code: &Systematic,
    distance: usize,
    control: &Control,
) -> Result<Option<usize>, Stopped> {
    let (Some(mut proof), meter) = (proof(code, distance), Meter::silent()) else { return Ok(None) };
    while proof.next_pairs().is_some_and(|pairs| pairs <= QUICK_PAIRS) {
        proof.step(&meter, control, &|_, _| {})?;
    }
    let trial = Trial::new(&code.generator(), proof.distance(), Tuning::usual());
    Ok(trial.reaches(distance, control)?.then_some(proof.distance().bounds.lower))
}

/// The codes to work on for a find, and by how much they must be stronger than it.
fn sources(settings: &Settings, find: &Find) -> (Vec<Systematic>, usize) {
    let code = settings.orient(&find.code);
    let parent = find
        .parent
        .as_ref()
        .filter(|parent| trimmed(parent, code.size()).as_ref() == Some(&code))
        .unwrap_or(&code);
    (sides(settings, parent), parent.size() - code.size())
}

/// As much of a claim as can be proven.
pub(super) fn proven(
    settings: &Settings,
    find: &Find,
    claim: usize,
    control: &Control,
) -> Result<Score, Stopped> {
    let ((sides, cuts), mut distance) = (sources(settings, find), claim);
    for mut proof in sides.iter().filter_map(|side| proof(side, claim + cuts)) {
        while !proof.is_finished() {
            let meter = Meter::new(control, Activity::Distance, proof.nanos_left());
            proof.step(&meter, control, &|_, _| {})?;
        }
        distance = distance.min(proof.distance().bounds.lower.saturating_sub(cuts).max(1));
    }
    Ok(Score { distance, words: None })
}

/// A recorded find with what holds of it now, if it is of this stream and has no count of its words.
pub(in crate::search) fn recheck(
    settings: &Settings,
    find: &Find,
    control: &Control,
) -> Result<Option<Find>, Stopped> {
    if find.place < FIRST_PLACE || find.score.words.is_some() || !find.code.a().is_invertible() {
        return Ok(None);
    }
    if find.family == Family::Bch
        && let Some(found) = bch_subcode(settings.length, &mut Random::stream(settings.seed, find.place))
            .filter(|found| settings.goal != Goal::Both && settings.orient(&found.code) == find.code)
    {
        return Ok(Some(Find {
            score: Score { distance: found.guarantees.lower(), words: None },
            likely: None,
            evidence: Evidence::Theorem,
            ..find.clone()
        }));
    }
    let (score, (sides, cuts)) =
        (proven(settings, find, find.score.distance, control)?, sources(settings, find));
    let mut claim = find.likely.filter(|&claim| claim > score.distance);
    for side in &sides {
        if let Some(distance) = claim {
            claim = likely(side, distance + cuts, control)?.map(|_| distance);
        }
    }
    Ok(Some(Find { score, likely: claim, evidence: Evidence::Enumerated, ..find.clone() }))
}
