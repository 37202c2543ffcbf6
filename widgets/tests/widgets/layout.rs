//! Rows, columns and boxes.

use vfdash_core::{Align, Bitmap, Node};
use vfdash_widgets::{Divider, Image, Spacer, Stack};

use crate::support::{BoxFillingWidget, WidgetHarness, assert_draws, cells, column, row, text};

fn filled() -> Node {
    BoxFillingWidget.into()
}

fn dot() -> Node {
    Image::from(Bitmap::from_rows(&["#"])).into()
}

#[test]
fn sizes_are_fixed_natural_or_weighted() {
    let fixed = filled().styled(|style| style.width = Some(3));
    let heavy = filled().styled(|style| style.weight = Some(2));
    assert_draws(row([fixed, dot(), filled(), heavy]), &["###..#..##..####"]);

    let divided_row = row([dot(), Spacer.into(), Divider.into(), dot()]);
    assert_draws(divided_row, &["#......#..#", ".......#..."]);

    let divided_column = column([dot(), Spacer.into(), Divider.into()]);
    assert_draws(divided_column, &["#.", "..", "##"]);
}

#[test]
#[rustfmt::skip]
fn a_box_has_alignment_padding_a_border_and_a_negative() {
    let boxed = dot().styled(|style| {
        style.align = Some(Align::End);
        style.valign = Some(Align::End);
        style.border = true;
        style.padding.right = 1;
    });
    assert_draws(boxed.clone(), &[
        "######",
        "#....#",
        "#..#.#",
        "######",
    ]);
    assert_draws(boxed.styled(|style| style.highlight = true), &[
        "......",
        ".####.",
        ".##.#.",
        "......",
    ]);
    let centred = dot().styled(|style| style.align = Some(Align::Center));
    assert_draws(Stack::node(vec![dot(), centred]), &["#.#.."]);
}

#[test]
fn in_cells_what_does_not_fit_takes_turns() {
    let words = |words| Node::from(text(words));
    let tree = column([row([words("A"), Spacer.into(), words("B")]), words("C")]);
    let mut harness = WidgetHarness::new(tree, cells(5));
    assert_eq!(harness.words(0), "A   B");
    assert_eq!(harness.words(3000), "C    ");
    assert_eq!(harness.words(6000), "A   B");

    let mut harness = WidgetHarness::new(row([words("ONE"), words("TWO")]), cells(5));
    assert_eq!(harness.words(0), "ONE  ");
    assert_eq!(harness.words(3000), "TWO  ");
}
