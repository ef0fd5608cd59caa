//! XOR and popcount over packed words, with one back end for each instruction set.
//!
//! This folder holds all of the crate's `unsafe`. A [`Backend`] is made only after the CPU was
//! seen to have its instructions, so holding one is the proof that each call needs.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod avx512bw;
mod classes;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod nibbles;
mod portable;
mod speed;

use std::sync::OnceLock;

pub(crate) use classes::Classes;
pub(crate) use nibbles::TABLE_WIDTHS;
pub(crate) use speed::Speed;

/// The environment variable that forces a back end.
pub(crate) const BACKEND_VARIABLE: &str = "CIS_BACKEND";

/// Some back ends compare 32 bits faster for a limit of at most this.
pub(crate) const LOW_LIMIT: usize = 5;

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Backend(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx512Bw,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

/// Which bits of each word are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compare {
    All64,
    /// Twice as many words fit a vector, and the high half is free to carry an index.
    Low32,
}

/// An index into each of two lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pair {
    pub x: u32,
    pub y: u32,
}

impl Pair {
    #[inline(always)]
    pub(crate) fn turned_if(self, is_turned: bool) -> Self {
        if is_turned { Self { x: self.y, y: self.x } } else { self }
    }
}

/// The environment names a back end that this CPU lacks.
#[derive(Clone, Debug)]
pub(crate) struct NoSuchBackend(pub std::ffi::OsString);

impl Backend {
    /// Every back end that this CPU has, the fastest first.
    pub(crate) fn available() -> Vec<Self> {
        let detected = [
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx512, avx512::is_available()),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx512Bw, avx512bw::is_available()),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx2, avx2::is_available()),
            #[cfg(target_arch = "aarch64")]
            (Kind::Neon, neon::is_available()),
            (Kind::Portable, true),
        ];
        detected.into_iter().filter_map(|(kind, present)| present.then_some(Self(kind))).collect()
    }

    /// The back end that the environment names, or else the fastest.
    pub(crate) fn from_environment() -> Result<Self, NoSuchBackend> {
        let available = Self::available();
        let wanted = std::env::var_os(BACKEND_VARIABLE).unwrap_or_default();
        let matches = |backend: &&Self| wanted.is_empty() || wanted.eq_ignore_ascii_case(backend.name());
        available.iter().find(matches).copied().ok_or(NoSuchBackend(wanted))
    }

    /// The back end of this process, detected once.
    pub(crate) fn current() -> Self {
        static CURRENT: OnceLock<Backend> = OnceLock::new();
        *CURRENT.get_or_init(|| Self::from_environment().unwrap_or_else(|_| Self::available()[0]))
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512Bw => "avx512bw",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => "avx2",
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => "neon",
            Kind::Portable => "portable",
        }
    }

    /// Appends to `found`, in no set order, every pair of words that differ in at most `limit` bits.
    #[inline]
    pub(crate) fn close_pairs(
        self,
        compare: Compare,
        xs: &[u64],
        ys: &[u64],
        limit: u32,
        found: &mut Vec<Pair>,
    ) {
        let limit = limit.min(64);
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this kind is made only when `avx512::is_available`.
            Kind::Avx512 => unsafe { avx512::close_pairs(compare, xs, ys, limit, found) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this kind is made only when `avx512bw::is_available`.
            Kind::Avx512Bw => unsafe { avx512bw::close_pairs(compare, xs, ys, limit, found) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this kind is made only when `avx2::is_available`.
            Kind::Avx2 => unsafe { avx2::close_pairs(compare, xs, ys, limit, found) },
            #[cfg(target_arch = "aarch64")]
            // SAFETY: this kind is made only when `neon::is_available`.
            Kind::Neon => unsafe { neon::close_pairs(compare, xs, ys, limit, found) },
            Kind::Portable => portable::close_pairs(compare, xs, ys, limit, found),
        }
    }

    /// The same for words that have no ones past `columns`, of which there are at most 128.
    #[inline(always)]
    pub(crate) fn close_wide_pairs(
        self,
        xs: &[u128],
        ys: &[u128],
        columns: usize,
        limit: u32,
        found: &mut Vec<Pair>,
    ) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both kinds are made only when `avx512bw::is_available`.
            Kind::Avx512 | Kind::Avx512Bw => unsafe {
                avx512bw::close_wide_pairs(xs, ys, columns, limit, found)
            },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this kind is made only when `avx2::is_available`.
            Kind::Avx2 => unsafe { avx2::close_wide_pairs(xs, ys, columns, limit, found) },
            _ => portable::close_wide_pairs(xs, ys, columns, limit, found),
        }
    }

    /// The same for the folded distance of words that are laid out in these classes.
    #[inline(always)]
    pub(crate) fn close_folded_pairs(
        self,
        xs: &[u128],
        ys: &[u128],
        classes: Classes,
        limit: u32,
        found: &mut Vec<Pair>,
    ) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both kinds are made only when `avx512bw::is_available`.
            Kind::Avx512 | Kind::Avx512Bw => unsafe {
                avx512bw::close_folded_pairs(xs, ys, classes, limit, found)
            },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this kind is made only when `avx2::is_available`.
            Kind::Avx2 => unsafe { avx2::close_folded_pairs(xs, ys, classes, limit, found) },
            _ => portable::close_folded_pairs(xs, ys, classes, limit, found),
        }
    }

    /// Runs plain Rust, compiled for this instruction set: `count_ones` becomes one instruction,
    /// and loops use wide vectors. Only inlined code gains, so mark `work` `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: this kind is made only when `avx512::is_available`.
            Kind::Avx512 => unsafe { avx512::run(work) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both kinds are made only when `avx2::is_available`.
            Kind::Avx512Bw | Kind::Avx2 => unsafe { avx2::run(work) },
            _ => work(),
        }
    }
}

/// Asks for an item's cache line ahead of its use. The index need not be in range.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::Random;

    fn naive(mask: u64, xs: &[u64], ys: &[u64], limit: u32) -> Vec<Pair> {
        let all = (0..xs.len() as u32).flat_map(|x| (0..ys.len() as u32).map(move |y| Pair { x, y }));
        all.filter(|p| ((xs[p.x as usize] ^ ys[p.y as usize]) & mask).count_ones() <= limit).collect()
    }

    #[test]
    fn every_back_end_finds_exactly_the_close_pairs_of_wide_words() {
        let mut random = Random::new(7);
        for columns in 1..=128 {
            let mut word = |i: usize| {
                if i % 7 == 3 {
                    1 << (i % columns)
                } else {
                    (u128::from(random.bits()) << 64 | u128::from(random.bits())) >> (128 - columns)
                }
            };
            let [xs, ys] = [columns * 37 % 300, columns * 11 % 140]
                .map(|count| (0..count).map(&mut word).collect::<Vec<u128>>());
            for limit in [0, columns as u32 * 2 / 5, 200] {
                let all = (0..xs.len() as u32).flat_map(|x| (0..ys.len() as u32).map(move |y| Pair { x, y }));
                let expected: Vec<Pair> = all
                    .filter(|p| {
                        (0..columns)
                            .filter(|bit| (xs[p.x as usize] ^ ys[p.y as usize]) >> bit & 1 == 1)
                            .count() as u32
                            <= limit
                    })
                    .collect();
                for backend in Backend::available() {
                    let mut found = Vec::new();
                    backend.close_wide_pairs(&xs, &ys, columns, limit, &mut found);
                    found.sort();
                    assert!(found == expected, "{backend:?} {columns} {limit}");
                }
            }
        }
    }

    #[test]
    fn every_back_end_finds_exactly_the_pairs_that_are_close_once_classes_are_complemented() {
        let mut random = Random::new(8);
        for (round, groups) in Classes::GROUPS.cycle().take(80).enumerate() {
            let classes = Classes::new(groups, std::array::from_fn(|_| random.below(45)));
            let masks =
                [0, 1, 2, 3].map(|class| classes.places(class).map(|place| 1u128 << place).sum::<u128>());
            let (compared, past) = (masks.iter().sum::<u128>(), u128::MAX << 1 << (16 * groups - 1));
            // Whole classes of ones give the greatest counts.
            let mut word = |i: usize| match i % 5 {
                3 => masks[i % 4] | masks[i / 4 % 4],
                _ => (u128::from(random.bits()) << 64 | u128::from(random.bits())) & (compared | past),
            };
            let [xs, ys] = [round * 37 % 150, round * 11 % 270]
                .map(|count| (0..count).map(&mut word).collect::<Vec<u128>>());
            let is_close = |pair: &Pair, limit: u32| {
                (0..8).any(|choice: usize| {
                    let complement: u128 =
                        (0..3).filter(|bit| choice >> bit & 1 == 1).map(|bit| masks[bit + 1]).sum();
                    ((xs[pair.x as usize] ^ ys[pair.y as usize] ^ complement) & compared).count_ones()
                        <= limit
                })
            };
            for limit in [0, classes.columns() as u32 / 3, 200] {
                let all = (0..xs.len() as u32).flat_map(|x| (0..ys.len() as u32).map(move |y| Pair { x, y }));
                let expected: Vec<Pair> = all.filter(|pair| is_close(pair, limit)).collect();
                for backend in Backend::available() {
                    let mut found = Vec::new();
                    backend.close_folded_pairs(&xs, &ys, classes, limit, &mut found);
                    found.sort();
                    assert!(found == expected, "{backend:?} {classes:?} {limit}");
                }
            }
        }
    }

    #[test]
    fn every_back_end_finds_exactly_the_close_pairs() {
        let mut random = Random::new(6);
        for count in (0..140).chain([255, 256, 257, 700]) {
            // Light words would match the zeros that fill a vector's unused lanes.
            let mut word = |i: usize| match i % 7 {
                3 => 1 << (i % 64),
                4 | 5 => random.bits() & random.bits() & random.bits(),
                _ => random.bits(),
            };
            let xs: Vec<u64> = (0..count * 37 % 600).map(&mut word).collect();
            let ys: Vec<u64> = (0..count).map(&mut word).collect();
            for (compare, mask, limits) in [
                (Compare::All64, u64::MAX, [0, 5, 22, 64]),
                (Compare::Low32, 0xffff_ffff, [0, LOW_LIMIT as u32, 9, 200]),
            ] {
                for limit in limits {
                    let expected = naive(mask, &xs, &ys, limit);
                    for backend in Backend::available() {
                        let mut found = Vec::new();
                        backend.close_pairs(compare, &xs, &ys, limit, &mut found);
                        found.sort();
                        assert!(found == expected, "{backend:?} {compare:?} {count} {limit}");
                    }
                }
            }
        }
    }
}
