//! Splitting the columns into cells by how they meet the guide words.
//!
//! Multisets are compared through hashes. A collision only leaves a cell unsplit, and does so for
//! all equivalent codes alike, so it can cost time but never change an answer.

use crate::gf2::Word;

/// With fewer words than this, a deeper search is cheaper than counting pairs.
const PAIRS_FROM_WORDS: usize = 200;

/// An ordered partition of the columns.
#[derive(Clone)]
pub(super) struct Colouring {
    /// For each column, how many columns lie in earlier cells.
    cells: Vec<u8>,
    cell_count: usize,
}

impl Colouring {
    pub(super) fn new(length: usize, marked: Word) -> Self {
        let unmarked = length - marked.weight();
        let cells = (0..length).map(|column| if marked.get(column) { unmarked as u8 } else { 0 }).collect();
        Self { cells, cell_count: usize::from(unmarked > 0) + usize::from(unmarked < length) }
    }

    pub(super) fn is_discrete(&self) -> bool {
        self.cell_count == self.cells.len()
    }

    pub(super) fn cell(&self, column: usize) -> usize {
        self.cells[column].into()
    }

    /// The columns of the first of the largest cells.
    pub(super) fn target_cell(&self) -> Word {
        let mut sizes = vec![0u16; self.cells.len()];
        self.cells.iter().for_each(|&cell| sizes[usize::from(cell)] += 1);
        let target = (0..sizes.len()).rev().max_by_key(|&cell| sizes[cell]).unwrap_or(0);
        (0..self.cells.len()).filter(|&column| self.cell(column) == target).collect()
    }

    /// Gives `column` a cell of its own, before the rest of its old one.
    pub(super) fn individualised(&self, column: usize) -> Self {
        let own = self.cells[column];
        let cells = self
            .cells
            .iter()
            .enumerate()
            .map(|(other, &cell)| cell + u8::from(cell == own && other != column));
        Self { cells: cells.collect(), cell_count: self.cell_count + 1 }
    }
}

pub(super) struct Refiner<'a> {
    words: &'a [Word],
    /// The supports of the words, one after another, and where each ends.
    supports: Vec<u8>,
    ends: Vec<u32>,
    /// Scratch: a signature for each column, and the columns sorted by cell and signature.
    signatures: Vec<u64>,
    sorted: Vec<(u64, u8)>,
}

/// The finaliser of SplitMix64.
#[inline]
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

impl<'a> Refiner<'a> {
    pub(super) fn new(length: usize, words: &'a [Word]) -> Self {
        let mut supports = Vec::with_capacity(words.last().map_or(0, |word| word.weight()) * words.len());
        let add = |word: &Word| {
            supports.extend(word.support().map(|column| column as u8));
            supports.len() as u32
        };
        let ends = words.iter().map(add).collect();
        Self { words, supports, ends, signatures: vec![0; length], sorted: Vec::with_capacity(length) }
    }

    /// The columns of each word of weight 2. Swapping such a pair is an automorphism.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.each_support().filter(|support| support.len() == 2).map(|pair| (pair[0].into(), pair[1].into()))
    }

    fn each_support(&self) -> impl Iterator<Item = &[u8]> {
        self.ends
            .iter()
            .scan(0, |start, &end| Some(&self.supports[std::mem::replace(start, end as usize)..end as usize]))
    }

    /// Splits cells until none splits, and returns a hash of all that was seen on the way.
    /// `path` holds the columns that were individualised.
    pub(super) fn refine(&mut self, colouring: &mut Colouring, path: &[usize]) -> u64 {
        let mut trace = 0;
        while !colouring.is_discrete() {
            self.sign_by_words(colouring);
            let by_words = self.split(colouring, &mut trace);
            if !(by_words || (self.sign_by_pairs(colouring, path) && self.split(colouring, &mut trace))) {
                break;
            }
        }
        trace
    }

    fn sign_by_words(&mut self, colouring: &Colouring) {
        let colours: Vec<u64> = colouring.cells.iter().map(|&cell| mix(cell.into())).collect();
        let mut signatures = std::mem::take(&mut self.signatures);
        signatures.fill(0);
        for support in self.each_support() {
            let colour =
                mix(support.iter().fold(0u64, |sum, &column| sum.wrapping_add(colours[usize::from(column)])));
            for &column in support {
                let signature = &mut signatures[usize::from(column)];
                *signature = signature.wrapping_add(colour);
            }
        }
        self.signatures = signatures;
    }

    /// Words that form a t-design split nothing until t columns are fixed. Counting pairs of
    /// columns in the words through the whole path sees one column further, which saves a level of
    /// the tree. Returns false where that would cost more than a few plain rounds.
    fn sign_by_pairs(&mut self, colouring: &Colouring, path: &[usize]) -> bool {
        if self.words.len() < PAIRS_FROM_WORDS {
            return false;
        }
        let (length, fixed) = (colouring.cells.len(), Word::from_iter(path.iter().copied()));
        let through = || {
            self.words
                .iter()
                .zip(self.each_support())
                .filter(|(word, _)| **word & fixed == fixed)
                .map(|(_, support)| support)
        };
        if through().map(|support| support.len().pow(2)).sum::<usize>() > 4 * self.supports.len() {
            return false;
        }
        let mut together = vec![0u32; length * length];
        for support in through() {
            for &a in support {
                support.iter().for_each(|&b| together[usize::from(a) * length + usize::from(b)] += 1);
            }
        }
        for (signature, counts) in self.signatures.iter_mut().zip(together.chunks(length)) {
            let terms = counts
                .iter()
                .zip(&colouring.cells)
                .map(|(&count, &cell)| mix(u64::from(count) << 8 | u64::from(cell)));
            *signature = terms.fold(0, u64::wrapping_add);
        }
        true
    }

    /// Orders each cell by signature, and says whether any cell split.
    fn split(&mut self, colouring: &mut Colouring, trace: &mut u64) -> bool {
        let key = |column: usize| {
            (u64::from(colouring.cells[column]) << 56 | self.signatures[column] >> 8, column as u8)
        };
        self.sorted.clear();
        self.sorted.extend((0..colouring.cells.len()).map(key));
        self.sorted.sort_unstable_by_key(|&(key, _)| key);
        let (before, mut start) = (std::mem::take(&mut colouring.cell_count), 0);
        for cell in self.sorted.chunk_by(|a, b| a.0 == b.0) {
            cell.iter().for_each(|&(_, column)| colouring.cells[usize::from(column)] = start as u8);
            start += cell.len();
            colouring.cell_count += 1;
            *trace = mix(*trace ^ cell[0].0).wrapping_add(start as u64);
        }
        colouring.cell_count > before
    }
}
