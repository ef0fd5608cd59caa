//! Guide words that need no enumeration, for a code with a small hull.
//!
//! A vector that is orthogonal to the hull is a codeword plus a word of the dual, and that codeword is unique up
//! to the hull. So automorphisms permute the codewords that the vectors of weight 1, or of weight 2, give. For a hull
//! of 0 this is the graph of M. Bardet, A. Otmani and M. Saeed-Taha ("Permutation code equivalence is not harder
//! than graph isomorphism when hulls are trivial", 2019).

use crate::gf2::{Matrix, Ring, Word};
use crate::kernel::Backend;

/// Under a larger hull, too few pairs of columns agree on it.
const LARGEST_HULL: usize = 8;
const MOST_WORDS: usize = 1 << 17;
/// The lightest words are kept, with their ties. More would seldom split a cell that these do not.
const WORDS_PER_COLUMN: usize = 2;

/// A codeword, and its inner products with the rows less those of the vector that it is to stand for.
#[derive(Clone, Copy)]
struct Fit {
    word: Word,
    error: Word,
}

impl Fit {
    fn reduced(self, basis: &[(usize, Self)]) -> Self {
        basis.iter().fold(self, |fit, (pivot, by)| match fit.error.get(*pivot) {
            true => Self { word: fit.word ^ by.word, error: fit.error ^ by.error },
            false => fit,
        })
    }
}

/// For independent binary rows. `None` if the hull is large.
pub(super) fn projected_words(generator: &Matrix) -> Option<Vec<Word>> {
    let (columns, length) = (generator.transpose(), generator.width());
    let (mut basis, mut hull) = (Vec::new(), Vec::new());
    for &word in generator.rows() {
        let fit = Fit { word, error: columns.encode(word) }.reduced(&basis);
        match fit.error.support().next() {
            Some(pivot) => basis.push((pivot, fit)),
            None if hull.len() == LARGEST_HULL => return None,
            None => hull.push(fit.word),
        }
    }
    let hull = Ring::Binary.subset_sums(&hull);
    let mut fits: Vec<Fit> =
        columns.rows().iter().map(|&error| Fit { word: Word::ZERO, error }.reduced(&basis)).collect();
    let mut leaders: Vec<Word> = fits.iter().filter(|fit| fit.error.is_zero()).map(|fit| fit.word).collect();
    if 2 * leaders.len() * hull.len() < length {
        fits.sort_unstable_by_key(|fit| fit.error);
        for alike in fits.chunk_by(|a, b| a.error == b.error) {
            for (at, fit) in alike.iter().enumerate() {
                leaders.extend(alike[..at].iter().map(|other| fit.word ^ other.word));
            }
        }
    }
    (leaders.len() * hull.len() <= MOST_WORDS).then(|| lightest(&leaders, &hull, WORDS_PER_COLUMN * length))
}

/// Of the nonzero sums of a leader and a word of the hull: about `count`, and all that are as light as one of those.
fn lightest(leaders: &[Word], hull: &[Word], count: usize) -> Vec<Word> {
    let sums = || leaders.iter().flat_map(|&leader| hull.iter().map(move |&word| leader ^ word));
    let mut weights = Vec::with_capacity(leaders.len() * hull.len());
    Backend::current().run(
        #[inline(always)]
        || {
            for word in sums() {
                weights.push(word.weight());
            }
        },
    );
    let heaviest =
        if count < weights.len() { *weights.clone().select_nth_unstable(count).1 } else { usize::MAX };
    let mut words: Vec<Word> = sums()
        .zip(weights)
        .filter(|(_, weight)| (1..=heaviest).contains(weight))
        .map(|(word, _)| word)
        .collect();
    words.sort_unstable();
    words.dedup();
    words
}
