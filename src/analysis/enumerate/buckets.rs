//! A list sorted into buckets by its key.
//!
//! Only its base is sorted. Keys are linear, so a bucket of the whole list is one of the base for each term.

use std::ops::Range;

use super::key::{Key, Pattern};
use super::lists::{List, Term};
use super::packed::{Packed, Window, low_bits};
use crate::kernel::{Backend, prefetch};

/// Words whose keys are worked out together, in a loop that becomes vector code.
const BATCH: usize = 128;
/// Entries that one step of a copy moves. Copying past a bucket's end avoids a branch on its size.
pub(super) const COPY_STEP: usize = 16;
/// From this mean size on, buckets get equal room, and their sizes are counted only if one overflows.
pub(super) const GUESS_FROM: usize = 6;
/// That room lies so many standard deviations above the mean.
const DEVIATIONS: usize = 6;
/// A source of no more entries in the mean seldom passes one line, and is copied a line at a time.
const SHORT_SOURCE: usize = 5;
const ENTRIES_PER_LINE: usize = 8;
/// The buckets of a longer base leave the second cache, and are fetched a little ahead.
const CACHED: usize = 30_000;
const AHEAD: usize = 1;
const MOST_LINES_AHEAD: usize = 8;

/// One bucket of the base that goes into a bucket of the list.
#[derive(Clone, Copy)]
struct Source {
    /// What their numbers differ by, and what their entries do.
    key: usize,
    entry: u64,
    /// Where the ends for its prefix of the base begin.
    ends: usize,
}

/// An entry is a word's place in its list, above its 32 filter bits.
#[derive(Default)]
pub(super) struct Buckets {
    entries: Vec<u64>,
    starts: Vec<u32>,
    /// Of every bucket, for each prefix of the base in turn.
    ends: Vec<u32>,
    sources: Vec<Source>,
    gathered: Vec<u64>,
    /// How many entries of the last bucket came before each source, and then all.
    before_sources: Vec<u32>,
    /// How many of the first sources are short.
    short_sources: usize,
    patterns: usize,
    base_bits: u32,
    /// How much of a bucket to fetch before it is needed.
    lines_ahead: usize,
}

impl Buckets {
    /// Each bucket will also hold the neighbours that the patterns lead to.
    #[inline(always)]
    pub(super) fn fill<W: Packed>(&mut self, list: &List<W>, window: Window, key: Key, patterns: &[Pattern]) {
        let (count, mean) = (1 << key.bits, list.base.len() >> key.bits);
        // An odd number of lines, so that the buckets spread over the sets of the cache.
        let lines = (mean + DEVIATIONS * (mean.isqrt() + 1)).div_ceil(ENTRIES_PER_LINE) | 1;
        let room = if mean >= GUESS_FROM { lines * ENTRIES_PER_LINE } else { 0 };
        grow(&mut self.entries, count * room + list.base.len() + ENTRIES_PER_LINE + COPY_STEP);
        let first =
            self.entries.as_ptr().align_offset(ENTRIES_PER_LINE * size_of::<u64>()) % ENTRIES_PER_LINE;
        self.starts.clear();
        self.starts.extend((0..count).map(|bucket| (first + bucket * room) as u32));
        self.ends.clone_from(&self.starts);

        if room == 0 {
            let mut keys = [0; BATCH];
            for batch in list.base.chunks(BATCH) {
                keys.iter_mut()
                    .zip(batch)
                    .for_each(|(bucket, word)| *bucket = key.bucket(window.of(word.limbs())));
                keys[..batch.len()].iter().for_each(|key| self.ends[key & (count - 1)] += 1);
            }
        }
        let mut fullest = 0;
        for is_guess in [true, false].into_iter().skip(usize::from(room == 0)) {
            if !is_guess {
                let mut total = 0;
                for (start, end) in self.starts.iter_mut().zip(&self.ends[self.ends.len() - count..]) {
                    total += end - std::mem::replace(start, total);
                }
            }
            self.place(list, window, key);
            fullest = self.fullest();
            if fullest <= room {
                break;
            }
        }
        let most_gathered = list.len().min(fullest * list.terms.len() * patterns.len());
        grow(&mut self.gathered, most_gathered + COPY_STEP);
        self.lines_ahead =
            if list.base.len() > CACHED { (mean / ENTRIES_PER_LINE + 2).min(MOST_LINES_AHEAD) } else { 0 };
        self.sources.clear();
        for (number, term) in list.terms.iter().enumerate() {
            let bits = window.of(term.word.limbs());
            let entry = (number as u64) << (32 + list.base_bits) | key.filter(bits);
            self.sources.extend(patterns.iter().map(|pattern| Source {
                key: key.bucket(bits ^ pattern.key as u64),
                entry: entry | pattern.mark,
                ends: term.prefix * count,
            }));
        }
        let is_short = |term: &&Term<W>| list.prefixes[term.prefix] <= SHORT_SOURCE * count;
        self.short_sources = list.terms.iter().take_while(is_short).count() * patterns.len();
        self.before_sources.resize(self.sources.len() + 1, 0);
        (self.patterns, self.base_bits) = (patterns.len(), list.base_bits);
    }

    /// The size of the fullest bucket of the base.
    #[inline(always)]
    fn fullest(&self) -> usize {
        let ends = &self.ends[self.ends.len() - self.starts.len()..];
        self.starts.iter().zip(ends).fold(0, |most, (start, end)| most.max(end - start)) as usize
    }

    /// Appends each word of the base to its bucket.
    #[inline(always)]
    fn place<W: Packed>(&mut self, list: &List<W>, window: Window, key: Key) {
        let key_mask = low_bits(key.bits) as usize;
        let (mut keys, mut batch_entries, mut done) = ([0; BATCH], [0; BATCH], 0);
        self.ends.clone_from(&self.starts);
        for (number, &prefix) in list.prefixes.iter().enumerate() {
            if number > 0 {
                self.ends.extend_from_within((number - 1) << key.bits..);
            }
            let (cursors, entries) =
                (&mut self.ends[number << key.bits..][..=key_mask], &mut self.entries[..]);
            for batch in list.base[done..prefix].chunks(BATCH) {
                for (i, word) in batch.iter().enumerate() {
                    let bits = window.of(word.limbs());
                    keys[i] = key.bucket(bits);
                    batch_entries[i] = ((done + i) as u64) << 32 | key.filter(bits);
                }
                for (&key, &entry) in keys[..batch.len()].iter().zip(&batch_entries) {
                    let cursor = &mut cursors[key & key_mask];
                    let at = *cursor as usize;
                    *cursor += 1;
                    // Stores finish in order, so one miss would hold up all: fetch the next line early.
                    prefetch(entries, at + ENTRIES_PER_LINE);
                    entries[at] = entry;
                }
                done += batch.len();
            }
        }
    }

    #[inline(always)]
    pub(super) fn bucket(&mut self, key: usize, backend: Backend) -> Bucket<'_> {
        let entries = if let [Source { key: difference, entry: 0, .. }] = self.sources[..] {
            let (start, end) = (self.starts[key ^ difference], self.ends[key ^ difference]);
            self.before_sources[1] = end - start;
            &self.entries[start as usize..end as usize]
        } else {
            let length = self.gather(key, backend);
            &self.gathered[..length]
        };
        Bucket {
            entries,
            before_sources: &self.before_sources,
            patterns: self.patterns,
            base_bits: self.base_bits,
        }
    }

    /// Inlined into the join, its loops would run out of registers.
    #[inline(never)]
    fn gather(&mut self, key: usize, backend: Backend) -> usize {
        backend.run(
            #[inline(always)]
            || {
                if self.lines_ahead > 0 {
                    for source in &self.sources {
                        let start =
                            self.starts[((key + AHEAD) & (self.starts.len() - 1)) ^ source.key] as usize;
                        (0..self.lines_ahead)
                            .for_each(|line| prefetch(&self.entries, start + line * ENTRIES_PER_LINE));
                    }
                }
                self.append::<ENTRIES_PER_LINE>(key, 0..self.short_sources);
                self.append::<COPY_STEP>(key, self.short_sources..self.sources.len())
            },
        )
    }

    /// Gathers what some sources give to a bucket, and returns its new length.
    #[inline(always)]
    fn append<const STEP: usize>(&mut self, key: usize, sources: Range<usize>) -> usize {
        let (entries, starts, ends, gathered) =
            (&self.entries[..], &self.starts[..], &self.ends[..], &mut self.gathered[..]);
        let mut length = self.before_sources[sources.start];
        for (&source, after) in
            self.sources[sources.clone()].iter().zip(&mut self.before_sources[sources.start + 1..])
        {
            let bucket = key ^ source.key;
            let (start, end) = (starts[bucket], ends[source.ends + bucket]);
            let (mut from, mut to) = (start, length);
            loop {
                let mut step = [source.entry; STEP];
                step.iter_mut()
                    .zip(&entries[from as usize..from as usize + STEP])
                    .for_each(|(sum, entry)| *sum ^= entry);
                gathered[to as usize..to as usize + STEP].copy_from_slice(&step);
                (from, to) = (from + STEP as u32, to + STEP as u32);
                if from >= end {
                    break;
                }
            }
            length += end - start;
            *after = length;
        }
        length as usize
    }
}

/// Its entries are in the order of their terms.
#[derive(Clone, Copy)]
pub(super) struct Bucket<'a> {
    pub entries: &'a [u64],
    before_sources: &'a [u32],
    patterns: usize,
    base_bits: u32,
}

impl Bucket<'_> {
    #[inline(always)]
    pub(super) fn place(self, index: usize) -> u32 {
        (self.entries[index] >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn term(self, index: usize) -> usize {
        (self.place(index) >> self.base_bits) as usize
    }

    /// How many entries have an earlier term.
    #[inline(always)]
    pub(super) fn before_term(self, term: usize) -> usize {
        self.before_sources[(term * self.patterns).min(self.before_sources.len() - 1)] as usize
    }
}

fn grow(buffer: &mut Vec<u64>, length: usize) {
    if buffer.len() < length {
        // Fresh zeroed pages cost nothing until they are written, unlike a resize.
        *buffer = vec![0; length.next_power_of_two()];
    }
}
