//! The strongest masking function whose order this program can prove, for each width.

use super::Mask;
use crate::analysis::bounds;
use crate::analysis::evidence::{Evidence, Guarantees};
use crate::catalogue::{self, atlas};
use crate::code::{Subject, Systematic};
use crate::construct::recipe;
use crate::control::Control;
use crate::gf2::{MAX_LENGTH, Matrix, Random, Ring};
use crate::search::{self, Settings, SharesSearch, State};
use crate::shard::Shard;

/// Z4 codes that beat the atlas: width, GCI order and recipe. The order only steers the choice;
/// whatever is shown is proven afresh.
const Z4_CODES: [(usize, usize, &str); 4] =
    [(8, 6, "z4qr(7)"), (32, 14, "z4qr(31)"), (48, 18, "z4qr(47)"), (80, 26, "z4qr(79)")];
/// No longer entry of the atlas can be enumerated in a minute.
const LONGEST_ENUMERATED: usize = 184;
/// A search for more shares tries so many places up to this width, and fewer up to the next.
const MOST_PLACES: u64 = 48;
const WIDEST_AT_MOST_PLACES: usize = 14;
const WIDEST_SEARCHED: usize = 24;
/// Up to this width, the search reaches the best known order in a moment from any seed.
const WIDEST_WITH_RIVALS: usize = 33;
const RIVALS: u64 = 7;

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// Its A is invertible.
    pub code: Systematic,
    /// A recipe or a source for the code.
    pub name: String,
    pub guarantees: Guarantees,
    pub expected_gci_order: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NoSuchWidth {
    pub bits: usize,
    pub shares: usize,
    pub limit: usize,
}

impl Choice {
    fn new(generator: &Matrix, name: String, expected_gci_order: usize) -> Option<Self> {
        Some(Self {
            code: Systematic::invertible(generator)?.0,
            name,
            guarantees: Guarantees::default(),
            expected_gci_order,
        })
    }

    /// The dual of a code has that code's distance as its GCI order.
    fn dual(generator: &Matrix, name: &str, distance: usize, guarantees: Guarantees) -> Option<Self> {
        Some(Self {
            guarantees: guarantees.of_dual(),
            ..Self::new(&generator.null_space(), format!("dual({name})"), distance)?
        })
    }
}

fn linear(bits: usize, control: &Control) -> Option<Choice> {
    let row = atlas::row_over(Ring::Binary, bits.checked_mul(2)?).ok()?;
    let (recorded, name, generator) = (row.recorded, row.source(), &row.entry.generator);
    let is_provable = recorded.evidence == Evidence::Theorem
        || (recorded.evidence == Evidence::Enumerated && row.length <= LONGEST_ENUMERATED);
    match recorded.dual_distance {
        _ if !is_provable => {
            let subcode = recipe::bch_subcode(row.length, &mut Random::new(0))?;
            Choice::dual(
                &subcode.code.generator(),
                &subcode.recipe,
                subcode.guarantees.lower(),
                subcode.guarantees,
            )
        }
        None => Choice::dual(generator, &name, recorded.distance, row.entry.guarantees(control)),
        Some(_) if recorded.dual_is_stronger() => {
            Choice::dual(generator, &name, recorded.distance, Guarantees::default())
        }
        Some(dual_distance) => Choice::new(generator, name, dual_distance),
    }
}

/// Stored, or else the better of a BCH subcode and the find of a brief search.
fn for_shares(bits: usize, shares: usize, control: &Control) -> Option<(Matrix, Guarantees)> {
    if let Some(entry) = catalogue::for_shares(bits, shares) {
        return Some((entry.generator, Guarantees::default()));
    }
    let by_theorem = recipe::bch_subcode_for_shares(bits, shares);
    let bound = by_theorem.as_ref().map_or(0, |(_, guarantees)| guarantees.lower());
    let search = SharesSearch::new(bits * shares, shares, 0, None).ok().filter(|_| bits <= WIDEST_SEARCHED);
    let find = search.and_then(|search| search.run(places(bits), control, |_| {}));
    find.filter(|find| find.score.distance >= bound)
        .map(|find| (find.generator, Guarantees::default()))
        .or(by_theorem)
}

/// So many take a moment. Each bit more doubles the words of a code.
fn places(bits: usize) -> u64 {
    (MOST_PLACES >> (bits.saturating_sub(WIDEST_AT_MOST_PLACES) / 2)).max(1)
}

/// For three shares or more. It is the source `best:SHARESxBITS`.
pub(crate) fn best_for_shares(
    bits: usize,
    shares: usize,
    control: &Control,
) -> Result<(Subject, String, Guarantees), NoSuchWidth> {
    let limit = MAX_LENGTH / shares;
    let found = (1..=limit).contains(&bits).then(|| for_shares(bits, shares, control)).flatten();
    let (generator, guarantees) = found.ok_or(NoSuchWidth { bits, shares, limit })?;
    Ok((Subject::spanned_by(&generator), format!("best:{shares}x{bits}"), guarantees))
}

/// Other linear masks of at least this order, where a search finds them at once.
pub(crate) fn rivals(bits: usize, shares: usize, order: usize, control: &Control) -> Vec<Mask> {
    let rival = |seed: u64| match shares {
        2 if bits <= WIDEST_WITH_RIVALS
            && bounds::quoted(2 * bits).is_some_and(|quoted| order <= quoted.best_known) =>
        {
            let settings = Settings { target: Some(order), ..Settings::new(2 * bits, seed) };
            Some(
                search::run(&settings, State::fresh(&settings), Shard::WHOLE, control, &|_| {})
                    .best()
                    .filter(|find| find.score.distance >= order)?
                    .code
                    .subject(),
            )
        }
        3.. if bits <= WIDEST_SEARCHED => {
            let find = SharesSearch::new(bits * shares, shares, seed, Some(order)).ok()?.run(
                places(bits),
                control,
                |_| {},
            );
            Some(Subject::spanned_by(&find.filter(|find| find.score.distance >= order)?.generator))
        }
        _ => None,
    };
    (1..=RIVALS).filter_map(rival).filter_map(|code| Mask::of(&code).ok()).collect()
}

/// A linear function wins a tie, since it needs no AND gates. Proving a parent code takes time, which `control` bounds.
pub(crate) fn best(bits: usize, linear_only: bool, control: &Control) -> Result<Choice, NoSuchWidth> {
    let z4 = Z4_CODES.iter().find(|&&(width, ..)| width == bits && !linear_only);
    let z4 = z4.and_then(|&(_, gci_order, name)| {
        Choice::new(&recipe::evaluate_closed(name).ok()?.generator, name.to_owned(), gci_order)
    });
    let both = z4.into_iter().chain(linear(bits, control));
    both.max_by_key(|choice| choice.expected_gci_order).ok_or(NoSuchWidth {
        bits,
        shares: 2,
        limit: Systematic::max_size(Ring::Binary),
    })
}
