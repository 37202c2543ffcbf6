//! The ready-made layout for one figure and its chart.

use vfdash_core::{Axis, Node, Room};

use crate::by_height::{EIGHT_LINES, FOUR_LINES, FormByHeight};
use crate::flex::Flex;
use crate::label::{Label, Lettering};
use crate::panel_size::PanelSize;
use crate::parts::{
    at_middle_height, at_right, plain_marquee, sized_marquee, with_gap, with_height,
};
use crate::text::Text;
use crate::theme::Theme;

const GAP: u32 = 3;
/// The heights of the figure: beside the chart in four lines and in eight, and above it.
const MEDIUM_FIGURE: u32 = 20;
const LARGE_FIGURE: u32 = 34;
const FIGURE_ABOVE: u32 = 26;
const SMALL_CAPTION: u32 = 8;
const LARGE_CAPTION: u32 = 16;
const CAPTION_ABOVE: u32 = 12;
/// Enough for a figure such as `100%`.
const FIGURE_CELLS: u32 = 4;

/// A caption and a large figure: beside `chart` on a wide panel, and else above it.
///
/// ```
/// use vfdash_core::Room;
/// use vfdash_widgets::{Bar, Theme, card, snapshot};
///
/// let theme = Theme::default();
/// let full = || Bar::new(Some(1.0), &theme).into();
///
/// let wide = snapshot::pixels(card("Fan", "9", full(), &theme, Room::pixels(128, 32)), 128, 32);
/// assert!(wide[16].ends_with('#') && !wide[16].starts_with("####################"));
///
/// let high = snapshot::pixels(card("Fan", "9", full(), &theme, Room::pixels(128, 64)), 128, 64);
/// assert_eq!(high[45], "#".repeat(128));
/// ```
pub fn card(caption: &str, figure: &str, chart: Node, theme: &Theme, room: Room) -> Node {
    if theme.character_display.is_some() {
        return card_in_characters(caption, figure, chart, theme, room);
    }
    let card = CardContent {
        caption,
        figure,
        chart: at_middle_height(chart),
        theme,
    };
    let is_wide = room.size.width >= 3 * room.size.height;
    let in_four_lines = || card.beside(SMALL_CAPTION, MEDIUM_FIGURE, room);
    let zoom = PanelSize::of(room).zoom;
    let in_eight_lines = |zoom: u32| {
        if is_wide {
            card.beside(LARGE_CAPTION * zoom, LARGE_FIGURE * zoom, room)
        } else {
            card.above(CAPTION_ABOVE * zoom, FIGURE_ABOVE * zoom)
        }
    };
    FormByHeight::node(
        room,
        card.in_two_lines(),
        &[
            (FOUR_LINES, &in_four_lines),
            (EIGHT_LINES, &|| in_eight_lines(1)),
            (EIGHT_LINES * zoom, &|| in_eight_lines(zoom)),
        ],
    )
}

/// The words are beside the chart in two rows, and above it in more.
fn card_in_characters(caption: &str, figure: &str, chart: Node, theme: &Theme, room: Room) -> Node {
    let caption = plain_marquee(caption, theme);
    let figure = Node::from(Text::plain(figure, theme));
    let above = || {
        let words = Flex::row(vec![caption.clone(), figure.clone()], theme);
        Flex::column(vec![words, chart.clone()], theme)
    };

    // The words get a fixed width, so that the chart stays put when the figure changes.
    let caption_width = caption.need(Axis::Horizontal, room).natural;
    let figure_width = figure
        .need(Axis::Horizontal, room)
        .natural
        .max(FIGURE_CELLS);
    let width = caption_width.min(room.size.width / 2).max(figure_width);
    let words = Flex::column(vec![caption.clone(), figure.clone()], theme);
    let words = words.styled(|style| style.cells = Some(width));
    let beside = Flex::row(vec![words, chart.clone()], theme);
    FormByHeight::in_own_unit(room, beside, &[(3, &above)])
}

struct CardContent<'a> {
    caption: &'a str,
    figure: &'a str,
    chart: Node,
    theme: &'a Theme,
}

impl CardContent<'_> {
    fn in_two_lines(&self) -> Node {
        let lines = [self.caption, self.figure].map(|line| Text::plain(line, self.theme).into());
        let words = Flex::column(lines.into(), self.theme);
        Flex::row(vec![words, self.chart.clone()], self.theme)
    }

    /// The words get a fixed width, so that the chart stays put when the figure changes.
    fn beside(&self, caption_height: u32, figure_height: u32, room: Room) -> Node {
        let caption = sized_marquee(self.caption, caption_height, self.theme);
        let caption_width = caption.need(Axis::Horizontal, room).natural;
        // Enough for a figure such as `100%`.
        let figure_width = figure_height * 5 / 2;
        let width = caption_width.max(figure_width).min(room.size.width * 3 / 5);
        let lines = vec![caption, self.fitted_figure(figure_height)];
        let words = at_middle_height(with_gap(Flex::column(lines, self.theme), 1));
        let words = words.styled(|style| style.width = Some(width));
        with_gap(Flex::row(vec![words, self.chart.clone()], self.theme), GAP)
    }

    fn above(&self, caption_height: u32, figure_height: u32) -> Node {
        let caption = at_middle_height(sized_marquee(self.caption, caption_height, self.theme));
        let figure = at_right(self.fitted_figure(figure_height));
        let words = with_gap(Flex::row(vec![caption, figure], self.theme), GAP);
        let words = with_height(words, figure_height);
        with_gap(Flex::column(vec![words, self.chart.clone()], self.theme), 1)
    }

    fn fitted_figure(&self, height: u32) -> Node {
        let label = Label::new(self.figure, self.theme).lettered(Lettering::fit(self.theme));
        with_height(Text::new(label, self.theme).into(), height)
    }
}
