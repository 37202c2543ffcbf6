//! The steps from a script to the wire, and how their cost grows. `cargo bench` runs them.

use std::hint::black_box;
use std::rc::Rc;
use std::time::Duration;

use divan::Bencher;
use vfdash::core::{
    Axis, Bitmap, Dashboard, Data, Frame, Motion, Node, Now, PanelInfo, Picture, Room, Screen,
    Stage,
};
use vfdash::drivers::{Link, Model, Start, models};
use vfdash::widgets::{Bar, Flex, Label, Marquee, Text, Theme};
use vfdash::{Simulation, Vfdash};

/// The time in which a marquee moves by one pixel.
const STEP: Duration = Duration::from_millis(50);
/// A marquee moves by one cell in the time of this many pixels.
const STEPS_PER_CELL: u32 = 6;
const BARS_PER_ROW: usize = 10;
/// A benchmark of flushes goes round this many different frames.
const FLUSHED_FRAMES: u32 = 200;
/// In characters: long enough to scroll.
const MARQUEE_LENGTH: usize = 60;

fn main() {
    divan::main();
}

/// Without those behind a server, which would have to answer.
fn panel_kinds() -> Vec<&'static str> {
    let devices = models()
        .iter()
        .filter(|model| model.default_port().is_none());
    devices.map(|model| model.kind).collect()
}

fn shipped_screens() -> Vec<String> {
    let mut names = Vec::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts")).unwrap() {
        let path = file.unwrap().path();
        names.push(path.file_stem().unwrap().to_string_lossy().into());
    }
    names
}

fn simulate(screen: &str) -> Simulation {
    Simulation::new(&Vfdash::new(), "mdm166a", &[screen], None).unwrap()
}

fn mdm166a_room() -> Room {
    Room::pixels(96, 16)
}

/// Draws the next step of its motion each time.
fn bench_drawing(bencher: Bencher, tree: &Node) {
    let mut motion = Motion::default();
    let mut time = Duration::ZERO;
    bencher.bench_local(|| {
        time += STEP;
        motion.draw(mdm166a_room(), time, |canvas| tree.draw(canvas))
    });
}

#[divan::bench(args = shipped_screens())]
fn script(bencher: Bencher, screen: &str) {
    let simulation = simulate(screen);
    bencher.bench_local(|| simulation.describe(screen).unwrap());
}

#[divan::bench(args = shipped_screens())]
fn draw(bencher: Bencher, screen: &str) {
    bench_drawing(bencher, &simulate(screen).describe(screen).unwrap());
}

fn rows_of_bars(bar_count: usize) -> Node {
    let theme = Theme::default();
    let mut rows = Vec::new();
    for _ in 0..bar_count / BARS_PER_ROW {
        let bars = (0..BARS_PER_ROW).map(|_| Bar::new(Some(0.5), &theme).into());
        rows.push(Flex::row(bars.collect(), &theme));
    }
    Flex::column(rows, &theme)
}

#[divan::bench(args = [10, 100, 1000])]
fn layout(bencher: Bencher, widgets: usize) {
    let tree = rows_of_bars(widgets);
    bencher.bench_local(|| {
        let width = tree.need(Axis::Horizontal, black_box(mdm166a_room()));
        let height = tree.need(Axis::Vertical, black_box(mdm166a_room()));
        [width, height]
    });
}

struct DiscardingLink;

impl Link for DiscardingLink {
    fn write(&mut self, message: &[u8]) -> std::io::Result<()> {
        black_box(message);
        Ok(())
    }
}

/// `picture` gives the picture of the frame with a certain number.
fn bench_flushes(
    bencher: Bencher,
    kind: &str,
    mut picture: impl FnMut(&PanelInfo, u32) -> Picture,
) {
    let model = Model::named(kind).unwrap();
    let info = model.info();
    let link = Box::new(DiscardingLink);
    let mut panel = model
        .drive(link, &Default::default(), Start::Fresh)
        .unwrap();
    let mut frames = Vec::new();
    for number in 0..FLUSHED_FRAMES {
        frames.push(Frame {
            picture: picture(&info, number),
            ..Frame::blank(&info)
        });
    }
    let mut frames = frames.iter().cycle();
    bencher.bench_local(|| panel.show(frames.next().unwrap()).unwrap());
}

fn marquee(length: usize) -> Node {
    const PHRASE: &str = "A rather long title ";
    let theme = Theme::default();
    let words = PHRASE.repeat(length / PHRASE.len());
    let marquee = Marquee {
        pause: Duration::ZERO,
        ..Marquee::new(Label::new(&words, &theme), &theme)
    };
    marquee.into()
}

#[divan::bench(args = panel_kinds())]
fn flush_a_marquee_step(bencher: Bencher, kind: &str) {
    let tree = marquee(MARQUEE_LENGTH);
    let mut motion = Motion::default();
    bench_flushes(bencher, kind, |info, number| {
        let room = info.room();
        let steps_per_frame = if room.is_cells() { STEPS_PER_CELL } else { 1 };
        let time = STEP * number * steps_per_frame;
        let (picture, _) = motion.draw(room, time, |canvas| tree.draw(canvas));
        picture
    });
}

/// Picks about one column in eight, by a multiplicative hash whose top three bits are zero.
fn is_scattered_column(x: u32, frame_number: u32) -> bool {
    let hash = (x * 97 + frame_number).pow(2).wrapping_mul(0x9E37_79B1);
    hash >> 29 == 0
}

/// The hardest case for the MDM166A's planner.
#[divan::bench]
fn flush_scattered_columns(bencher: Bencher) {
    bench_flushes(bencher, "mdm166a", |info, number| {
        let bitmap = Bitmap::from_fn(info.size, |x, _| is_scattered_column(x, number));
        Picture::Pixels(bitmap)
    });
}

/// Each has ten times as much of one thing in its second case.
mod growth {
    use super::*;

    /// The first scrolls, and the others wait for a value of their own.
    struct NumberedScreen {
        name: String,
    }

    impl Screen for NumberedScreen {
        fn name(&self) -> &str {
            &self.name
        }

        fn describe(&self, data: &Data, _: &PanelInfo) -> Option<Node> {
            let value = data.get(&self.name).number();
            if self.name == "0" {
                Some(marquee(MARQUEE_LENGTH))
            } else if value.is_some() {
                Some(Text::plain("", &Theme::default()).into())
            } else {
                None
            }
        }
    }

    fn numbered_screen(number: usize) -> Rc<dyn Screen> {
        let name = number.to_string();
        Rc::new(NumberedScreen { name })
    }

    fn bench_turns(bencher: Bencher, panels: usize, screens: usize) {
        let mut dashboard = Dashboard::new(Data::default());
        for _ in 0..panels {
            let mut stage = Stage::new(Model::named("mdm166a").unwrap().info());
            stage.set_screens((0..screens).map(numbered_screen).collect());
            dashboard.add(stage);
        }
        let mut now = Now::default();
        bencher.bench_local(|| {
            now = now.after(STEP);
            dashboard.turn(now)
        });
    }

    #[divan::bench(args = [10, 100])]
    fn screens(bencher: Bencher, count: usize) {
        bench_turns(bencher, 1, count);
    }

    #[divan::bench(args = [1, 10])]
    fn panels(bencher: Bencher, count: usize) {
        bench_turns(bencher, count, 1);
    }

    #[divan::bench(args = [100, 1000])]
    fn widgets(bencher: Bencher, count: usize) {
        bench_drawing(bencher, &rows_of_bars(count));
    }

    #[divan::bench(args = [60, 600])]
    fn marquee_step(bencher: Bencher, length: usize) {
        bench_drawing(bencher, &marquee(length));
    }

    #[divan::bench(args = [60, 600])]
    fn new_title(bencher: Bencher, length: usize) {
        let mut simulation = simulate("now-playing");
        let mut count = 0;
        bencher.bench_local(|| {
            count += 1;
            let title = format!("{count:length$}").replace(' ', "a");
            simulation.data().set("media.title", title);
            simulation.run_until(Duration::ZERO).unwrap();
        });
    }
}
