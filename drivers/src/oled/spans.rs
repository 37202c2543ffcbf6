//! Which columns of a page to send.

use std::ops::Range;

/// The bytes on the bus that start a span: two messages, each with its address and its control
/// byte, and three bytes for the place.
const SPAN_COST: usize = 7;

/// The spans that cover every difference in the fewest bytes. Each gap is either sent along or
/// paid for with a new span, whatever is done with the others, so each is decided alone.
pub(super) fn changed_spans(shown: &[u8], wanted: &[u8]) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (column, (shown, wanted)) in shown.iter().zip(wanted).enumerate() {
        if shown == wanted {
            continue;
        }
        match spans.last_mut() {
            Some(span) if column - span.end <= SPAN_COST => span.end = column + 1,
            _ => spans.push(column..column + 1),
        }
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans_of(changes: &str) -> Vec<(usize, usize)> {
        let shown = vec![b'.'; changes.len()];
        let spans = changed_spans(&shown, changes.as_bytes());
        spans.iter().map(|span| (span.start, span.end)).collect()
    }

    #[test]
    fn a_gap_of_seven_columns_is_bridged_and_one_of_eight_is_not() {
        assert_eq!(spans_of("...."), []);
        assert_eq!(spans_of(".#.......#.."), [(1, 10)]);
        assert_eq!(spans_of(".#........##"), [(1, 2), (10, 12)]);
    }
}
