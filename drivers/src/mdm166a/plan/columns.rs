//! A set of pixel columns, held in the bits of one integer.

/// Bit `x` stands for column `x`. The panel has 96 columns, so there is room to shift left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ColumnSet(pub u128);

impl ColumnSet {
    pub const EMPTY: Self = Self(0);

    /// `count` columns in a row, from `first`.
    pub const fn range(first: u32, count: u32) -> Self {
        Self(((1 << count) - 1) << first)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn contains(self, column: u32) -> bool {
        (self.0 >> column) & 1 == 1
    }

    /// Whether it has `column`, or the one to the right of that.
    pub fn contains_this_or_next(self, column: u32) -> bool {
        (self.0 >> column) & 0b11 != 0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// The leftmost column.
    pub fn first(self) -> Option<u32> {
        if self == Self::EMPTY {
            return None;
        }
        Some(self.0.trailing_zeros())
    }

    /// The columns, from left to right.
    pub fn iter(mut self) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let first = self.first()?;
            // This clears the lowest bit that is set.
            self.0 &= self.0 - 1;
            Some(first)
        })
    }

    /// The set with each run made one column longer, to the right.
    pub fn extended(self) -> Self {
        Self(self.0 | (self.0 << 1))
    }

    /// The first column of each run.
    pub fn run_starts(self) -> Self {
        Self(self.0 & !(self.0 << 1))
    }

    /// The column just before each run that has at least two missing columns before it.
    pub fn wide_gap_ends(self) -> Self {
        Self(self.0 >> 1).without(self.extended())
    }

    /// How many columns in a row it has, from `first`.
    pub fn run_length(self, first: u32) -> u32 {
        (self.0 >> first).trailing_ones()
    }

    /// How many columns in a row are missing just before `column`: 128 if it has none before it.
    pub fn gap_before(self, column: u32) -> u32 {
        // Moves `column` to the top bit and then out. A single shift by 128 would overflow.
        let at_top = self.0 << (u128::BITS - 1 - column);
        (at_top << 1).leading_zeros()
    }
}
