//! Columns laid out in four classes, so that one comparison serves four words.

use std::ops::RangeInclusive;

/// Group g takes 16 bits of a word, and belongs to class g mod 4. It fills them from the first, and leaves the
/// last clear, so that its count fits half a byte. Bits past the groups are not compared.
///
/// The *folded distance* of two words is their least distance if each class but the first may be complemented.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classes {
    pub groups: usize,
    /// How many columns each class has in its groups.
    pub sizes: [u8; Self::COUNT],
}

impl Classes {
    pub(crate) const COUNT: usize = 4;
    pub(crate) const GROUPS: RangeInclusive<usize> = 4..=8;
    pub(crate) const GROUP_BITS: usize = 16;
    const GROUP_COLUMNS: usize = Self::GROUP_BITS - 1;

    /// As many columns of each class as so many groups hold.
    pub(crate) fn new(groups: usize, columns: [usize; Self::COUNT]) -> Self {
        let room = |class: usize| Self::GROUP_COLUMNS * (groups - class).div_ceil(Self::COUNT);
        Self { groups, sizes: std::array::from_fn(|class| columns[class].min(room(class)) as u8) }
    }

    pub(crate) fn columns(self) -> usize {
        self.sizes.into_iter().map(usize::from).sum()
    }

    /// The bits that hold a class.
    pub(crate) fn places(self, class: usize) -> impl Iterator<Item = usize> {
        (0..usize::from(self.sizes[class])).map(move |column| {
            (class + column / Self::GROUP_COLUMNS * Self::COUNT) * Self::GROUP_BITS
                + column % Self::GROUP_COLUMNS
        })
    }
}
