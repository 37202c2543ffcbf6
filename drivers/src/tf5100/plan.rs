//! Finds the commands that turn one content of the panel's memory into another in the fewest bytes.
//!
//! # The problem
//!
//! The memory is 48 bytes, in three sets of 16. A byte takes 0.52 ms on the serial line, so the
//! planner saves bytes. It has two commands:
//!
//! | Command | Bytes |
//! | --- | --- |
//! | store `n` bytes in a row, for `n` from 1 to 14 | 4 + `n` |
//! | clear the whole memory | 4 |
//!
//! A store may include bytes that have not changed. It never crosses from one set to another,
//! because what the panel does then is not known.
//!
//! # The method
//!
//! Let `cost(i)` be the fewest bytes that send all changes from offset `i` on. It is worked out
//! backwards, from `cost(48) = 0`:
//!
//! - If byte `i` has not changed, `cost(i) = cost(i + 1)`. A store gains nothing by starting there.
//! - If it has, a store must start there. `cost(i)` is the least `4 + n + cost(i + n)` of all the
//!   lengths `n` that are allowed. Of equally good lengths, the shortest is taken.
//!
//! The stores are then read forwards from offset 0, by the length that was chosen at each start.
//!
//! A clear undoes every store before it, so it can only be useful as the first command. The
//! planner therefore does all this twice: from what the panel holds, and from a blank memory. It
//! takes the second plan only if that is cheaper even with the clear.
//!
//! # An example
//!
//! Bytes 1, 4 and 12 have changed.
//!
//! - `cost(12) = 4 + 1 = 5`.
//! - From 4, a store of one byte gives `4 + 1 + 5 = 10`. One that reaches 12 gives `4 + 9 = 13`.
//! - From 1, a store of one byte gives `4 + 1 + 10 = 15`. One that reaches 4 gives
//!   `4 + 4 + 5 = 13`, and one that reaches 12 gives `4 + 12 = 16`.
//!
//! So the plan stores bytes 1 to 4 and then byte 12, in 13 bytes.

use super::protocol::{
    BLANK, MAX_STORE_BYTES, MEMORY_BYTES, SET_BYTES, Tf5100Command, Tf5100Memory,
};

/// The start byte, the header, the address and the end byte.
const STORE_OVERHEAD: usize = 4;
/// The start byte, the header, the pattern and the end byte.
const CLEAR_COST: usize = 4;

/// The cheapest way to send all changes from one offset on.
#[derive(Clone, Copy, Default)]
struct CheapestStores {
    /// In bytes on the line.
    cost: usize,
    /// The length of the store that starts at this offset, or 0 if none does.
    first_length: usize,
}

/// An entry for each offset, and one for the end of the memory.
type StoreCostTable = [CheapestStores; MEMORY_BYTES + 1];

/// The whole memory in six halves of a set, as the receiver itself writes it.
pub(super) fn everything(wanted: &Tf5100Memory) -> Vec<Tf5100Command<'_>> {
    const HALF_SET: usize = SET_BYTES / 2;
    let halves = wanted.chunks(HALF_SET).enumerate();
    halves
        .map(|(index, half)| Tf5100Command::Store((index * HALF_SET) as u8, half))
        .collect()
}

/// The cheapest commands that turn `known` into `wanted`.
pub(super) fn changes<'a>(
    known: &Tf5100Memory,
    wanted: &'a Tf5100Memory,
) -> Vec<Tf5100Command<'a>> {
    let direct = cost_table(known, wanted);
    let after_clear = cost_table(&BLANK, wanted);
    let mut commands = Vec::new();
    if CLEAR_COST + after_clear[0].cost < direct[0].cost {
        commands.push(Tf5100Command::Fill(0));
        push_stores(&after_clear, wanted, &mut commands);
    } else {
        push_stores(&direct, wanted, &mut commands);
    }
    commands
}

fn cost_table(known: &Tf5100Memory, wanted: &Tf5100Memory) -> StoreCostTable {
    let mut table = [CheapestStores::default(); MEMORY_BYTES + 1];
    for start in (0..MEMORY_BYTES).rev() {
        if known[start] == wanted[start] {
            table[start].cost = table[start + 1].cost;
            continue;
        }
        let left_in_set = SET_BYTES - start % SET_BYTES;
        table[start].cost = usize::MAX;
        for length in 1..=MAX_STORE_BYTES.min(left_in_set) {
            let cost = STORE_OVERHEAD + length + table[start + length].cost;
            if cost < table[start].cost {
                table[start] = CheapestStores {
                    cost,
                    first_length: length,
                };
            }
        }
    }
    table
}

fn push_stores<'a>(
    table: &StoreCostTable,
    wanted: &'a Tf5100Memory,
    commands: &mut Vec<Tf5100Command<'a>>,
) {
    let mut start = 0;
    while start < MEMORY_BYTES {
        let length = table[start].first_length;
        if length == 0 {
            start += 1;
        } else {
            let bytes = &wanted[start..start + length];
            commands.push(Tf5100Command::Store(start as u8, bytes));
            start += length;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// What it costs to send the bytes of one set whose bits are in `sent`.
    fn cost_of_sending(mut sent: u16) -> usize {
        let mut cost = 0;
        while sent != 0 {
            sent >>= sent.trailing_zeros();
            let run = sent.trailing_ones();
            cost += run + 4 * run.div_ceil(14);
            sent = sent.checked_shr(run).unwrap_or(0);
        }
        cost as usize
    }

    /// Tries every choice of bytes to send in each set.
    fn fewest_bytes(known: &Tf5100Memory, wanted: &Tf5100Memory) -> usize {
        let mut total = 0;
        for set_start in [0, 16, 32] {
            let mut changed = 0_u16;
            for offset in 0..16 {
                if known[set_start + offset] != wanted[set_start + offset] {
                    changed |= 1 << offset;
                }
            }
            let choices = (0..=u16::MAX).filter(|sent| sent & changed == changed);
            total += choices.map(cost_of_sending).min().unwrap();
        }
        total
    }

    fn memories() -> impl Strategy<Value = Tf5100Memory> {
        prop::collection::vec((0..48_usize, 0..3_u8), 0..40).prop_map(|bytes| {
            let mut memory = BLANK;
            for (offset, byte) in bytes {
                let is_grid_byte = offset % 16 == 0;
                if !is_grid_byte {
                    memory[offset] = byte;
                }
            }
            memory
        })
    }

    fn config() -> ProptestConfig {
        ProptestConfig {
            cases: 100,
            rng_seed: RngSeed::Fixed(5100),
            failure_persistence: None,
            ..ProptestConfig::default()
        }
    }

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn it_equals_an_exhaustive_search(known in memories(), wanted in memories()) {
            let commands = changes(&known, &wanted);
            let sent: usize = commands.iter().map(|command| command.packet().len()).sum();
            let direct = fewest_bytes(&known, &wanted);
            let with_clear = 4 + fewest_bytes(&BLANK, &wanted);
            prop_assert_eq!(sent, direct.min(with_clear));
        }
    }

    #[test]
    fn the_example_in_the_docs_is_planned_as_they_say() {
        let mut wanted = BLANK;
        for offset in [1, 4, 12] {
            wanted[offset] = 0xFF;
        }
        let expected = [
            Tf5100Command::Store(1, &[0xFF, 0, 0, 0xFF]),
            Tf5100Command::Store(12, &[0xFF]),
        ];
        assert_eq!(changes(&BLANK, &wanted), expected);
        assert_eq!(cost_table(&BLANK, &wanted)[0].cost, 13);
    }
}
