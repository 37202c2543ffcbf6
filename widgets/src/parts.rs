//! Short ways to make the plain widgets of which the ready-made ones consist.

use vfdash_core::{Align, Node};

use crate::flex::Flex;
use crate::label::Label;
use crate::marquee::Marquee;
use crate::text::Text;
use crate::theme::Theme;

pub(crate) fn sized_text(words: &str, pixels: u32, theme: &Theme) -> Node {
    Text::new(Label::new(words, theme).sized(pixels, theme), theme).into()
}

pub(crate) fn plain_marquee(words: &str, theme: &Theme) -> Node {
    Marquee::new(Label::new(words, theme), theme).into()
}

pub(crate) fn sized_marquee(words: &str, pixels: u32, theme: &Theme) -> Node {
    Marquee::new(Label::new(words, theme).sized(pixels, theme), theme).into()
}

/// Sets the pixels between the children of a row or a column.
pub(crate) fn with_gap(flex: Node, gap: u32) -> Node {
    let Some(mut widget) = flex.widget::<Flex>().cloned() else {
        return flex;
    };
    widget.gap = gap;
    flex.with_widget(widget)
}

pub(crate) fn at_right(node: Node) -> Node {
    node.styled(|style| style.align = Some(Align::End))
}

pub(crate) fn at_middle_height(node: Node) -> Node {
    node.styled(|style| style.valign = Some(Align::Center))
}

pub(crate) fn with_height(node: Node, height: u32) -> Node {
    node.styled(|style| style.height = Some(height))
}
