//! Motion on a panel that takes long for each frame.

use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{
    Bitmap, Dashboard, Data, Medium, Node, Now, PanelInfo, Picture, Screen, Stage, earliest,
};
use vfdash_widgets::Image;

use crate::support::{column, drawn, marquee, text};

const TITLE: &str = "The quick brown fox jumps over a lazy dog, twice";
const WIDTH: u32 = 96;
/// The data change this often, in milliseconds, and so mostly between two frames.
const DATA_PERIOD: u64 = 1010;

struct ScreenFromFunction(Box<dyn Fn(&Data) -> Node>);

impl Screen for ScreenFromFunction {
    fn name(&self) -> &str {
        "test"
    }

    fn describe(&self, data: &Data, _: &PanelInfo) -> Option<Node> {
        Some(self.0(data))
    }
}

/// Each new picture of the first seconds, with its time in milliseconds.
fn frames(frame_time: u64, describe: impl Fn(&Data) -> Node + 'static) -> Vec<(u64, Bitmap)> {
    let mut stage = Stage::new(PanelInfo::new("slow", Size::new(WIDTH, 16), Medium::Pixels));
    stage.set_frame_time(Duration::from_millis(frame_time));
    stage.set_screens(vec![Rc::new(ScreenFromFunction(Box::new(describe)))]);
    let mut dashboard = Dashboard::new(Data::default());
    let id = dashboard.add(stage);

    let mut frames = Vec::new();
    let mut time = 0;
    while time < 5000 {
        let count = time / DATA_PERIOD;
        dashboard.data().set("test.count", count as f64);
        let due = dashboard.turn(Now::default().after(Duration::from_millis(time)));
        if let Some(frame) = dashboard.stage(id).unwrap().take_frame()
            && let Picture::Pixels(picture) = &frame.picture
        {
            frames.push((time, picture.clone()));
        }
        let next_change = Duration::from_millis((count + 1) * DATA_PERIOD);
        time = earliest(due, Some(next_change)).unwrap().as_millis() as u64;
    }
    frames
}

/// How far the title in the upper line has scrolled.
fn offset(picture: &Bitmap) -> u32 {
    let whole = drawn(text(TITLE), 400, 8);
    let shows_from =
        |start| (0..WIDTH).all(|x| picture.column(x) & 0xFF == whole.column(start + x));
    (0..300).find(|&start| shows_from(start)).unwrap()
}

#[test]
fn a_marquee_takes_equal_strides_at_equal_times_while_the_data_change() {
    for (frame_time, speed, stride, period) in [
        (150, 20.0, 3, 150),
        (150, 14.0, 2, 150),
        (400, 20.0, 8, 400),
        (50, 12.0, 1, 100),
    ] {
        let frames = frames(frame_time, move |data| {
            let mut title = marquee(TITLE);
            title.speed = speed;
            let count = data.get("test.count").number().unwrap();
            column([Node::from(title), text(&count.to_string()).into()])
        });
        let mut strides: Vec<_> = frames.iter().map(|(at, it)| (*at, offset(it))).collect();
        strides.retain(|&(_, offset)| offset > 0);
        assert!(strides.len() >= 8, "{strides:?}");
        for pair in strides.windows(2) {
            let is_stride = pair[1].1 != pair[0].1;
            let is_panel_free = pair[1].0 - pair[0].0 >= frame_time;
            assert!(is_panel_free || !is_stride, "{strides:?}");
        }
        strides.dedup_by_key(|&mut (_, offset)| offset);
        for pair in strides.windows(2) {
            let step = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
            assert_eq!(step, (period, stride), "{strides:?}");
        }
    }
}

#[test]
fn an_animation_that_is_too_quick_shows_each_of_its_pictures() {
    let frames = frames(150, |_| {
        let pictures = ["#.", ".#"].map(|row| Bitmap::from_rows(&[row]));
        Image::animated(pictures.map(|picture| (picture, Duration::from_millis(75)))).into()
    });
    let times: Vec<_> = frames.iter().map(|(at, _)| *at).take(4).collect();
    assert_eq!(times, [0, 150, 300, 450]);
}

#[test]
fn a_blink_has_phases_of_equal_length() {
    let frames = frames(150, |_| {
        Node::from(text("On")).styled(|style| style.blink = Some(Duration::from_millis(500)))
    });
    let times: Vec<_> = frames.iter().map(|(at, _)| *at).take(4).collect();
    assert_eq!(times, [0, 450, 900, 1350]);
}

#[test]
fn a_change_to_a_still_picture_does_not_wait() {
    let frames = frames(150, |data| {
        text(&data.get("test.count").number().unwrap().to_string()).into()
    });
    assert_eq!(frames[1].0, DATA_PERIOD);
}
