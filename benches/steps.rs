//! The steps from a script to the wire, and how their cost grows. `cargo bench` runs them.

use std::hint::black_box;
use std::rc::Rc;
use std::time::Duration;

use divan::Bencher;
use vfdash::core::{
    Axis, Bitmap, Dashboard, Data, Frame, Motion, Node, Now, PanelInfo, Picture, Room, Screen,
    Stage,
};
use vfdash::drivers::{Link, Model, Start};
use vfdash::widgets::{Bar, Flex, Label, Marquee, Text, Theme};
use vfdash::{Simulation, Vfdash};

const KINDS: [&str; 4] = ["dm140gink", "mdm166a", "tf5100", "hp53131a"];
const STEP: Duration = Duration::from_millis(50);

fn main() {
    divan::main();
}

fn shipped_screens() -> Vec<String> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts")).unwrap();
    files
        .map(|file| {
            file.unwrap()
                .path()
                .file_stem()
                .unwrap()
                .to_string_lossy()
                .into()
        })
        .collect()
}

fn simulate(screen: &str) -> Simulation {
    Simulation::new(&Vfdash::new(), "mdm166a", &[screen], None).unwrap()
}

fn room() -> Room {
    Room::pixels(96, 16)
}

/// Draws the next step of its motion each time.
fn bench_drawing(bencher: Bencher, tree: &Node) {
    let (mut motion, mut time) = (Motion::default(), Duration::ZERO);
    bencher.bench_local(|| {
        time += STEP;
        motion.draw(room(), time, |canvas| tree.draw(canvas))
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

/// Rows of ten bars.
fn tree_of(widgets: usize) -> Node {
    let theme = Theme::default();
    let row = || {
        Flex::row(
            (0..10)
                .map(|_| Bar::new(Some(0.5), &theme).into())
                .collect(),
            &theme,
        )
    };
    Flex::column((0..widgets / 10).map(|_| row()).collect(), &theme)
}

#[divan::bench(args = [10, 100, 1000])]
fn layout(bencher: Bencher, widgets: usize) {
    let tree = tree_of(widgets);
    bencher.bench_local(|| {
        [Axis::Horizontal, Axis::Vertical].map(|axis| tree.need(axis, black_box(room())))
    });
}

struct Nowhere;

impl Link for Nowhere {
    fn write(&mut self, message: &[u8]) -> std::io::Result<()> {
        black_box(message);
        Ok(())
    }
}

fn bench_flushes(
    bencher: Bencher,
    kind: &str,
    mut picture: impl FnMut(&PanelInfo, u32) -> Picture,
) {
    let model = Model::named(kind).unwrap();
    let (info, mut panel) = (
        model.info(),
        model
            .drive(Box::new(Nowhere), &Default::default(), Start::Fresh)
            .unwrap(),
    );
    let frames: Vec<_> = (0..200)
        .map(|at| Frame {
            picture: picture(&info, at),
            ..Frame::blank(&info)
        })
        .collect();
    let mut frames = frames.iter().cycle();
    bencher.bench_local(|| panel.show(frames.next().unwrap()).unwrap());
}

fn marquee(length: usize) -> Node {
    let (theme, words) = (Theme::default(), "A rather long title ".repeat(length / 20));
    Marquee {
        pause: Duration::ZERO,
        ..Marquee::new(Label::new(&words, &theme), &theme)
    }
    .into()
}

#[divan::bench(args = KINDS)]
fn flush_a_marquee_step(bencher: Bencher, kind: &str) {
    let (tree, mut motion) = (marquee(60), Motion::default());
    bench_flushes(bencher, kind, |info, at| {
        let time = STEP * at * if info.room().is_cells() { 6 } else { 1 };
        motion.draw(info.room(), time, |canvas| tree.draw(canvas)).0
    });
}

/// The hardest case for the MDM166A's planner.
#[divan::bench]
fn flush_scattered_columns(bencher: Bencher) {
    let is_lit = |x: u32, at: u32| (x * 97 + at).pow(2).wrapping_mul(0x9E37_79B1) >> 29 == 0;
    bench_flushes(bencher, "mdm166a", |info, at| {
        Picture::Pixels(Bitmap::from_fn(info.size, |x, _| is_lit(x, at)))
    });
}

/// Each has ten times as much of one thing in its second case.
mod growth {
    use super::*;

    /// The first scrolls, and the others wait for a value of their own.
    struct Numbered(String);

    impl Screen for Numbered {
        fn name(&self) -> &str {
            &self.0
        }

        fn describe(&self, data: &Data, _: &PanelInfo) -> Option<Node> {
            let value = data.get(&self.0).number();
            if self.0 == "0" {
                Some(marquee(60))
            } else {
                value.map(|_| Text::plain("", &Theme::default()).into())
            }
        }
    }

    fn bench_turns(bencher: Bencher, panels: usize, screens: usize) {
        let (mut dashboard, mut now) = (Dashboard::new(Data::default()), Now::default());
        for _ in 0..panels {
            let mut stage = Stage::new(Model::named("mdm166a").unwrap().info());
            stage.set_screens(
                (0..screens)
                    .map(|at| Rc::new(Numbered(at.to_string())) as _)
                    .collect(),
            );
            dashboard.add(stage);
        }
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
        bench_drawing(bencher, &tree_of(count));
    }

    #[divan::bench(args = [60, 600])]
    fn marquee_step(bencher: Bencher, length: usize) {
        bench_drawing(bencher, &marquee(length));
    }

    #[divan::bench(args = [60, 600])]
    fn new_title(bencher: Bencher, length: usize) {
        let (mut simulation, mut count) = (simulate("now-playing"), 0);
        bencher.bench_local(|| {
            count += 1;
            simulation
                .data()
                .set("media.title", format!("{count:length$}").replace(' ', "a"));
            simulation.run_until(Duration::ZERO).unwrap();
        });
    }
}
