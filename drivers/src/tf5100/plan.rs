//! The fewest bytes from one buffer to the next. No write crosses from one set to another,
//! because what the panel does then is not known.

use super::protocol::{BLANK, Buffer, Command, LONGEST_STORE, SET_BYTES};

/// Start, header, address and end.
const OVERHEAD: usize = 4;

/// The whole buffer in six halves, as the receiver itself writes it.
pub(super) fn everything(wanted: &Buffer) -> Vec<Command<'_>> {
    (0..)
        .step_by(8)
        .zip(wanted.chunks(8))
        .map(|(address, half)| Command::Store(address, half))
        .collect()
}

pub(super) fn changes<'a>(held: &Buffer, wanted: &'a Buffer) -> Vec<Command<'a>> {
    let (direct_cost, direct) = stores(held, wanted);
    let (cost_after_clear, after_clear) = stores(&BLANK, wanted);
    if OVERHEAD + cost_after_clear < direct_cost {
        [vec![Command::Fill(0)], after_clear].concat()
    } else {
        direct
    }
}

fn stores<'a>(held: &Buffer, wanted: &'a Buffer) -> (usize, Vec<Command<'a>>) {
    // For each offset: the least bytes for all changes from there on, and the length of the store that starts there.
    let mut best = [(0, 0); 49];
    for start in (0..48).rev() {
        let longest = LONGEST_STORE.min(SET_BYTES - start % SET_BYTES);
        let cheapest_store = (1..=longest)
            .map(|length| (OVERHEAD + length + best[start + length].0, length))
            .min();
        best[start] = cheapest_store
            .filter(|_| held[start] != wanted[start])
            .unwrap_or((best[start + 1].0, 0));
    }
    let (mut commands, mut start) = (Vec::new(), 0);
    while start < 48 {
        let length = best[start].1;
        commands.extend(
            (length > 0).then(|| Command::Store(start as u8, &wanted[start..start + length])),
        );
        start += length.max(1);
    }
    (best[0].0, commands)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Tries every choice of bytes to send in each set.
    fn fewest_bytes(held: &Buffer, wanted: &Buffer) -> usize {
        let in_set = |set: usize| {
            let needed: u16 = (0..16)
                .map(|at| u16::from(held[set + at] != wanted[set + at]) << at)
                .sum();
            let cost = |mut sent: u16| {
                let mut cost = 0;
                while sent != 0 {
                    sent >>= sent.trailing_zeros();
                    let run = sent.trailing_ones();
                    cost += run + 4 * run.div_ceil(14);
                    sent = sent.checked_shr(run).unwrap_or(0);
                }
                cost as usize
            };
            (0..=u16::MAX)
                .filter(|sent| sent & needed == needed)
                .map(cost)
                .min()
                .unwrap()
        };
        [0, 16, 32].map(in_set).iter().sum()
    }

    fn buffers() -> impl Strategy<Value = Buffer> {
        prop::collection::vec((0..48_usize, 0..3_u8), 0..40).prop_map(|bytes| {
            let mut buffer = BLANK;
            bytes
                .into_iter()
                .filter(|(at, _)| at % 16 != 0)
                .for_each(|(at, byte)| buffer[at] = byte);
            buffer
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(5100), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn it_equals_an_exhaustive_search(held in buffers(), wanted in buffers()) {
            let sent: usize = changes(&held, &wanted).into_iter().map(|command| command.packet().len()).sum();
            prop_assert_eq!(sent, fewest_bytes(&held, &wanted).min(4 + fewest_bytes(&BLANK, &wanted)));
        }
    }
}
