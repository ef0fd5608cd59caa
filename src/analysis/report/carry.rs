//! Carrying what is proven across an edit.

use super::{Report, Verdict};
use crate::analysis::distance::{Bounds, Distance};
use crate::analysis::equivalence::Group;
use crate::analysis::evidence::Guarantees;
use crate::analysis::flip_map::{FlipMap, Side};
use crate::analysis::light_list::Shear;
use crate::analysis::weights::Weights;
use crate::code::Subject;
use crate::gf2::Matrix;

/// How the code after an edit comes from the one before. Coordinates are those of the binary image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// It is one side of the old code, with coordinate i moved to `images[i]`.
    Equivalent { of: Side, images: Vec<usize> },
    /// Of a binary code.
    Sheared(Shear),
}

impl Report {
    /// What this report proves of a related code.
    pub(crate) fn carried(&self, relation: &Relation, subject: &Subject) -> Self {
        match relation {
            Relation::Sheared(shear) => Self {
                code: self.code.sheared(*shear),
                dual: self.dual.sheared(shear.dual()),
                ..Self::initial(subject)
            },
            Relation::Equivalent { of, images } => self.moved(*of, images, subject),
        }
    }

    fn moved(&self, of: Side, images: &[usize], subject: &Subject) -> Self {
        fn ordered<T>(of: Side, code: T, dual: T) -> (T, T) {
            if of == Side::Code { (code, dual) } else { (dual, code) }
        }
        // A code and its dual have one group, and what maps one to the other also maps the other back.
        let conjugate = |map: &Vec<usize>| {
            let mut moved = vec![0; map.len()];
            map.iter().enumerate().for_each(|(from, &to)| moved[images[from]] = images[to]);
            moved
        };
        let (code, dual) = ordered(of, self.code.permuted(images), self.dual.permuted(images));
        let weights = self.weights.clone().map(|weights| ordered(of, weights.code, weights.dual));
        Self {
            code,
            dual,
            self_dual: self.self_dual.clone(),
            formally_self_dual: match self.formally_self_dual.clone() {
                Verdict::CountsDiffer { weight, code, dual } => {
                    let (code, dual) = ordered(of, code, dual);
                    Verdict::CountsDiffer { weight, code, dual }
                }
                verdict => verdict,
            },
            isodual: self.isodual.clone(),
            hull_dimension: self.hull_dimension,
            longest_vain_attempt: self.longest_vain_attempt,
            to_dual: self.to_dual.as_ref().map(conjugate),
            weights: weights.map(|(code, dual)| Weights { code, dual }),
            automorphisms: self.automorphisms.as_ref().map(|group| Group {
                order: group.order.clone(),
                generators: group.generators.iter().map(conjugate).collect(),
            }),
            ..Self::initial(subject)
        }
    }

    /// Takes in what the construction of the code proves.
    pub(crate) fn learn_guarantees(&mut self, guarantees: Guarantees, subject: &Subject) {
        for (side, guarantee) in [(Side::Code, guarantees.code), (Side::Dual, guarantees.dual)] {
            if let Some(guarantee) = guarantee {
                self.learn_bound(side, subject, guarantee.lower, None);
                self.side_mut(side).guarantee = Some(guarantee);
            }
        }
    }

    /// Takes in that no word of one side is lighter than `distance`, and how many have that weight, if any is known to.
    pub(crate) fn learn_bound(&mut self, side: Side, subject: &Subject, distance: usize, words: Option<u64>) {
        let generator = if side == Side::Code {
            subject.generator()
        } else {
            subject.dual().and_then(|dual| dual.generator())
        };
        let lightest_row = generator.and_then(|rows| rows.lightest_row());
        let minimum = self.side_mut(side);
        lightest_row.inspect(|&witness| {
            minimum.learn(Distance { bounds: Bounds { lower: distance, upper: witness.weight() }, witness })
        });
        if words.is_some() {
            (minimum.searched, minimum.words) = (Some(distance), words);
        }
    }

    /// Keeps the flip map to one side, and makes it if the list of light words reaches far enough.
    pub(crate) fn map_flips(&mut self, a: &Matrix, side: Option<Side>) {
        let from_list = |side: Side| {
            let (distance, list) = self.side(side).exact().zip(self.side(side).list.as_ref())?;
            Some(FlipMap::new(a, side, distance, list.up_to(distance + 1)?).with_standouts())
        };
        if self.flip_map.as_ref().map(|map| map.side) != side {
            self.flip_map = side.and_then(from_list);
        }
    }
}
