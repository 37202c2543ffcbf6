//! Widgets in the rows of a character display.

use vfdash_core::{
    Axis, Bitmap, CellDots, CharacterDisplay, Face, Medium, Motion, Node, PanelInfo, Picture,
};
use vfdash_widgets::{
    Bar, BarSet, Divider, Flex, Graph, Icon, Image, Label, Lettering, Marquee, Overflow, Spacer,
    Text, Theme, snapshot,
};

struct TestDisplay {
    panel: PanelInfo,
    theme: Theme,
}

impl TestDisplay {
    fn new(columns: u32, rows: u32) -> Self {
        Self::with_big_digits(columns, rows, Some((2, 4)))
    }

    fn with_big_digits(columns: u32, rows: u32, heights: Option<(u32, u32)>) -> Self {
        let mut display = CharacterDisplay::default();
        display.characters = "é°…▶αΩカタナ\u{3099}";
        display.has_custom_characters = true;
        display.big_digit_rows = heights;
        let mut panel = PanelInfo::new(
            "test",
            (columns, rows).into(),
            Medium::Cells { separators: false },
        );
        panel.character_display = Some(display);
        let theme = Theme::default().for_panel(&panel);
        Self { panel, theme }
    }

    fn text(&self, words: &str) -> Node {
        Text::plain(words, &self.theme).into()
    }

    fn digits(&self, figure: &str) -> Node {
        let label = Label::new(figure, &self.theme).lettered(Lettering::digits(&self.theme));
        Text::new(label, &self.theme).into()
    }

    fn row(&self, children: impl Into<Vec<Node>>) -> Node {
        Flex::row(children.into(), &self.theme)
    }

    fn column(&self, children: impl Into<Vec<Node>>) -> Node {
        Flex::column(children.into(), &self.theme)
    }

    fn at(&self, seconds: u64, widget: impl Into<Node>) -> Vec<String> {
        snapshot::characters(widget, &self.panel, seconds)
    }

    fn show(&self, widget: impl Into<Node>) -> Vec<String> {
        self.at(0, widget)
    }
}

#[test]
fn a_column_fills_the_rows_and_only_the_rest_take_turns() {
    let four = TestDisplay::new(1, 4);
    let letters = |text: &str| {
        four.column(Vec::from_iter(
            text.split(',').map(|letter| four.text(letter)),
        ))
    };
    let story = |display: &TestDisplay, text| {
        [0, 3, 6, 9].map(|second| display.at(second, letters(text)).concat())
    };
    assert_eq!(story(&four, "a,b,c,d"), ["abcd"; 4]);
    assert_eq!(story(&four, "a,,b"), ["a b "; 4]);
    assert_eq!(story(&four, "a,b,c,d,e"), ["abcd", "abce", "abcd", "abce"]);
    assert_eq!(
        story(&TestDisplay::new(1, 2), "a,b,c,d"),
        ["ab", "ac", "ad", "ab"]
    );
    assert_eq!(story(&TestDisplay::new(1, 2), "a,,b"), ["ab"; 4]);
}

#[test]
fn a_row_that_stays_keeps_scrolling_while_others_take_turns() {
    let display = TestDisplay::new(3, 2);
    let mut marquee = Marquee::new(Label::new("0123456789", &display.theme), &display.theme);
    marquee.speed = 6.0;
    let column = display.column([marquee.into(), display.text("a"), display.text("b")]);
    assert_eq!(
        [2, 4, 7].map(|second| display.at(second, column.clone()).join("|")),
        ["123|a  ", "345|b  ", "678|a  "]
    );
}

#[test]
fn spacers_dividers_and_charts_take_the_spare_rows() {
    let parts = |display: &TestDisplay, middle: Node| {
        display.show(display.column([display.text("a"), middle, display.text("b")]))
    };
    let [two, four] = [2, 4].map(|rows| TestDisplay::new(2, rows));
    let graph = Graph::new(vec![Some(0.25), Some(1.0)], &four.theme);
    assert_eq!(parts(&four, Spacer.into()), ["a ", "  ", "  ", "b "]);
    assert_eq!(parts(&four, Divider.into()), ["a ", "--", "b ", "  "]);
    assert_eq!(parts(&two, Divider.into()), ["a ", "b "]);
    assert_eq!(parts(&four, graph.into()), ["a ", " █", "▄█", "b "]);
}

#[test]
fn a_row_has_gaps_which_only_a_chart_can_do_without() {
    let row_in = |columns| {
        let display = TestDisplay::new(columns, 2);
        let row = display.row([display.text("CPU"), display.text("42%")]);
        [0, 3].map(|second| display.at(second, row.clone()).remove(0))
    };
    assert_eq!(row_in(7), ["CPU 42%"; 2]);
    assert_eq!(row_in(6), ["CPU   ", "42%   "]);

    let display = TestDisplay::new(5, 2);
    let bar = Bar::new(Some(0.5), &display.theme);
    assert_eq!(
        display.show(display.row([display.text("CPU"), bar.into()]))[0],
        "CPU█·"
    );
}

#[test]
fn a_bar_moves_by_one_column_or_row_of_dots() {
    let display = TestDisplay::new(2, 2);
    let bar = |level, axis| {
        let mut bar = Bar::new(Some(level), &display.theme);
        bar.axis = axis;
        display.show(display.row([bar.into()]))
    };
    let across: Vec<_> = (0..=10)
        .map(|step| bar(f64::from(step) / 10.0, Axis::Horizontal).concat())
        .collect();
    assert_eq!(
        across.concat().trim_end(),
        "··  ▏·  ▍·  ▋·  ▊·  █·  █▏  █▍  █▋  █▊  ██"
    );
    let up: Vec<_> = (0..=16)
        .map(|step| bar(f64::from(step) / 16.0, Axis::Vertical))
        .collect();
    let row =
        |index: usize| String::from_iter(up.iter().filter_map(|rows| rows[index].chars().next()));
    assert_eq!([row(0), row(1)], ["         ▁▂▃▄▅▆▇█", " ▁▂▃▄▅▆▇█████████"]);
}

#[test]
fn charts_use_every_row() {
    let display = TestDisplay::new(5, 2);
    let mut graph = Graph::new(
        vec![Some(0.0), Some(0.25), Some(0.75), Some(1.0)],
        &display.theme,
    );
    assert_eq!(display.show(graph.clone()), ["   ▄█", "▁▁▄██"]);
    graph.mirrored = Some(vec![Some(1.0), Some(0.5)]);
    assert_eq!(display.show(graph), ["▁▁▂▆█", "▁▁▁█▄"]);
    let bars = BarSet {
        levels: vec![Some(0.75), None],
        peaks: Vec::new(),
    };
    assert_eq!(display.show(bars), ["▄▄   ", "██ ▁▁"]);
}

#[test]
fn a_figure_is_as_big_as_its_box_allows() {
    let clock = |display: TestDisplay| display.show(display.digits("9:41"));
    assert_eq!(
        clock(TestDisplay::new(11, 2)),
        ["█═█▪█▂█ ▔█ ", "▂▂█▪  █ ▂█▂"]
    );
    assert_eq!(
        clock(TestDisplay::new(11, 4)),
        ["█▀█ █ █ ▄█ ", "█▄█▪█▄█  █ ", "  █▪  █  █ ", "▄▄█   █ ▄█▄"]
    );
    assert_eq!(clock(TestDisplay::new(10, 2))[0], "9:41      ");
    assert_eq!(clock(TestDisplay::new(11, 1)), ["9:41       "]);
    assert_eq!(
        clock(TestDisplay::with_big_digits(11, 2, None))[0],
        "9:41       "
    );

    let display = TestDisplay::new(9, 2);
    assert_eq!(
        display.show(display.digits("7°C")),
        ["▔▔█      ", "  █°C    "]
    );
    assert_eq!(display.show(display.digits("7 cats"))[0], "7 cats   ");
    assert_eq!(display.show(display.digits("U2"))[0], "U2       ");
}

#[test]
fn digits_that_cannot_be_big_leave_their_room_to_the_others() {
    let display = TestDisplay::new(12, 2);
    let row = display.row([
        display.digits("9:41"),
        Bar::new(Some(1.0), &display.theme).into(),
    ]);
    assert_eq!(display.show(row)[0], "9:41 ███████");

    let above_text = |heights| {
        let display = TestDisplay::with_big_digits(3, 4, Some(heights));
        display.show(display.column([display.digits("7"), display.text("Jan")]))
    };
    assert_eq!(above_text((2, 4)), ["▀▀█", "  █", "  ▀", "Jan"]);
    assert_eq!(above_text((4, 4)), ["7  ", "Jan", "   ", "   "]);
}

#[test]
fn text_keeps_what_the_display_has() {
    let display = TestDisplay::new(20, 2);
    for (text, expected) in [
        ("Café 21°", "Café 21°"),
        ("Cafe\u{301}", "Café"),
        ("Straße Æon ñ", "Strasse AEon n"),
        ("5 kΩ α", "5 kΩ α"),
        // Not `Kαlo`, with one letter in Greek.
        ("Καλο é", "Kalo é"),
        ("ガタナ ｶﾀﾅ", "カ\u{3099}タナ カタナ"),
        ("a 🚗 ▶", "a ? ▶"),
    ] {
        assert_eq!(display.show(display.text(text))[0].trim_end(), expected);
    }
}

#[test]
fn long_text_wraps_over_the_rows_or_ends_in_an_ellipsis() {
    let display = TestDisplay::new(6, 2);
    let mut text = Text::plain("Tea is ready now", &display.theme);
    text.overflow = Overflow::Wrap;
    assert_eq!(display.show(text.clone()), ["Tea is", "ready "]);
    assert_eq!(display.at(3, text.clone()), ["now   ", "      "]);
    text.overflow = Overflow::Ellipsis;
    assert_eq!(display.show(text)[0], "Tea i…");
}

#[test]
fn an_icon_is_one_cell_or_else_a_word() {
    let display = TestDisplay::new(8, 2);
    let icon = |name| Node::from(Icon::named(name, &display.theme).unwrap());
    let row = display.row([icon("play"), icon("cpu"), icon("note"), display.text("x")]);
    assert_eq!(display.show(row)[0], "▶ CPU x ");
}

#[test]
fn an_image_keeps_its_dots() {
    let display = TestDisplay::new(2, 2);
    let image = Node::from(Image::from(Bitmap::from_fn((11, 9).into(), |x, y| {
        x == y + 2
    })));
    let (picture, _) = Motion::default().draw(display.panel.room(), Default::default(), |canvas| {
        image.draw(canvas)
    });
    let Picture::Cells(cells) = picture else {
        panic!("these are pixels")
    };
    let dots = cells.iter().map(|cell| match cell.face {
        Face::Strokes(strokes) => strokes.dots(),
        _ => None,
    });
    let expected = [
        Some([0x04, 0x02, 0x01, 0, 0, 0, 0, 0]),
        Some([0, 0, 0, 0, 0x10, 0x08, 0x04, 0x02]),
        None,
        Some([0x01, 0, 0, 0, 0, 0, 0, 0]),
    ];
    assert_eq!(
        dots.collect::<Vec<_>>(),
        expected.map(|rows| rows.map(CellDots))
    );
}

#[test]
fn deep_nesting_is_laid_out_at_once() {
    let display = TestDisplay::new(20, 4);
    let mut tree = display.digits("1");
    for _ in 0..30 {
        tree = display.column([display.row([tree])]);
    }
    assert_eq!(display.show(tree)[3].trim_end(), "▄█▄");
}
