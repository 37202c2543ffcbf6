//! Scheduling, transitions, automatic icons and care of the tube, in simulated time.

use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::*;

struct Fill;

impl Widget for Fill {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        canvas.invert();
    }
}

struct Scripted(&'static str, fn(&Data) -> Option<Node>);

impl Screen for Scripted {
    fn name(&self) -> &str {
        self.0
    }

    fn describe(&self, data: &Data, _: &PanelInfo) -> Option<Node> {
        self.1(data)
    }
}

fn plain(name: &'static str) -> Scripted {
    Scripted(name, |_| Some(Fill.into()))
}

fn volume_popup() -> Scripted {
    Scripted("volume", |data| {
        Some(
            Node::from(Fill)
                .with_scheduling(|scheduling| scheduling.trigger = Some(data.get("volume.level"))),
        )
    })
}

struct Rig {
    dashboard: Dashboard,
    id: StageId,
}

impl Rig {
    fn new(screens: Vec<Scripted>, configure: impl FnOnce(&mut StageOptions)) -> Self {
        let mut panel = PanelInfo::new("test", Size::new(8, 2), Medium::Pixels);
        panel.indicators = vec!["play", "pause"];
        let (mut stage, mut options) = (Stage::new(panel), StageOptions::default());
        configure(&mut options);
        stage.set_options(options);
        stage.set_screens(
            screens
                .into_iter()
                .map(|screen| Rc::new(screen) as _)
                .collect(),
        );
        let mut dashboard = Dashboard::new(Data::default());
        Self {
            id: dashboard.add(stage),
            dashboard,
        }
    }

    fn set(&self, key: &str, value: impl Into<Value>) {
        self.dashboard.data().set(key, value);
    }

    fn at(&mut self, seconds: f64) -> &mut Stage {
        self.dashboard
            .turn(Now::default().after(Duration::from_secs_f64(seconds)));
        self.dashboard.stage(self.id).unwrap()
    }

    fn showing(&mut self, seconds: f64) -> String {
        self.at(seconds).showing().unwrap_or("nothing").into()
    }

    fn brightness(&mut self, seconds: f64) -> f32 {
        self.at(seconds).frame().fixtures.brightness.unwrap()
    }

    fn picture(&mut self, seconds: f64) -> String {
        let Picture::Pixels(bitmap) = &self.at(seconds).frame().picture else {
            panic!("not pixels")
        };
        bitmap.to_string()
    }
}

#[test]
fn a_lone_still_screen_has_no_deadline() {
    assert_eq!(
        Rig::new(vec![plain("a")], |_| ())
            .dashboard
            .turn(Now::default()),
        None
    );
}

#[test]
fn equals_rotate_and_a_popup_gives_way_to_the_one_it_interrupted() {
    let mut rig = Rig::new(vec![plain("a"), plain("b"), volume_popup()], |_| ());
    assert_eq!([0.0, 7.9, 8.0].map(|at| rig.showing(at)), ["a", "a", "b"]);
    rig.set("volume.level", 0.4);
    assert_eq!(rig.showing(9.0), "b", "a first value is no change");
    rig.set("volume.level", 0.5);
    assert_eq!(
        [10.0, 11.9, 12.0, 20.0].map(|at| rig.showing(at)),
        ["volume", "volume", "b", "a"]
    );
}

#[test]
fn a_higher_priority_holds_the_panel_while_it_applies() {
    let music = Scripted("music", |data| {
        let node = Node::from(Fill)
            .with_scheduling(|scheduling| scheduling.priority = Some(Priority::FOREGROUND));
        (data.get("media.status").text() == "playing").then_some(node)
    });
    let mut rig = Rig::new(vec![plain("idle"), music], |_| ());
    assert_eq!(rig.showing(0.0), "idle");
    rig.set("media.status", "playing");
    assert_eq!([1.0, 100.0].map(|at| rig.showing(at)), ["music", "music"]);
    rig.at(100.0).step(true, Duration::from_secs(110));
    assert_eq!([100.0, 110.0].map(|at| rig.showing(at)), ["idle", "music"]);
    rig.set("media.status", "stopped");
    assert_eq!(rig.showing(111.0), "idle");
}

#[test]
fn a_chosen_guest_leaves_when_its_time_is_up() {
    let mut rig = Rig::new(vec![plain("a")], |_| ());
    rig.at(0.0)
        .choose(Rc::new(plain("guest")), Duration::from_secs(5));
    assert_eq!([0.0, 5.0].map(|at| rig.showing(at)), ["guest", "a"]);
    assert_eq!(rig.at(6.0).screens().collect::<Vec<_>>(), ["a"]);
}

#[test]
fn a_screen_that_panics_takes_no_other_down() {
    let mut rig = Rig::new(
        vec![Scripted("bad", |_| panic!("deliberate")), plain("good")],
        |_| (),
    );
    assert_eq!(rig.showing(0.0), "good");
}

#[test]
fn transitions_pass_from_the_old_picture_to_the_new() {
    let dark = || {
        Scripted("dark", |_| {
            Some(Node::from(Fill).styled(|style| style.highlight = true))
        })
    };
    for (transition, halfway) in [
        (Transition::Wipe, "####....\n####....\n"),
        (Transition::Slide, "........\n########\n"),
    ] {
        let mut rig = Rig::new(vec![dark(), plain("lit")], |options| {
            options.pace.transition = transition
        });
        rig.at(0.0);
        rig.at(8.0);
        assert_eq!(rig.picture(8.11), halfway);
        assert_eq!(rig.picture(8.3), "########\n########\n");
    }
}

#[test]
fn icons_follow_playback_unless_the_screen_sets_them() {
    let own = Scripted("own", |_| {
        Some(
            Node::from(Fill)
                .with_fixtures(|fixtures| fixtures.indicators.extend([("pause".into(), true)])),
        )
    });
    let mut rig = Rig::new(vec![own], |_| ());
    rig.set("media.status", "playing");
    let indicators = &rig.at(0.0).frame().fixtures.indicators;
    assert_eq!((indicators["play"], indicators["pause"]), (true, true));
}

#[test]
fn the_night_window_spans_midnight_wherever_the_program_starts() {
    let night = Night {
        from: 22 * 60 + 30,
        until: 6 * 60 + 30,
        brightness: 0.5,
    };
    let new = || Rig::new(vec![plain("a")], |options| options.care.night = Some(night));
    let mut running = new();
    for (hour, minute, expected) in [
        (22_i64, 29_i64, 1.0),
        (22, 30, 0.5),
        (0, 0, 0.5),
        (6, 29, 0.5),
        (6, 30, 1.0),
    ] {
        for rig in [&mut running, &mut new()] {
            rig.set("time.hour", hour);
            rig.set("time.minute", minute);
            assert_eq!(rig.brightness(0.0), expected, "{hour}:{minute}");
        }
    }
}

#[test]
fn an_idle_panel_goes_dark_and_wakes_on_playback_or_a_key() {
    let idle = Idle {
        after: Duration::from_secs(600),
        brightness: 0.0,
    };
    let mut rig = Rig::new(vec![plain("a")], |options| options.care.idle = Some(idle));
    assert_eq!(
        [0.0, 599.0, 660.0].map(|at| rig.brightness(at)),
        [1.0, 1.0, 0.0]
    );
    assert_eq!(rig.picture(660.0), "........\n........\n");
    rig.set("media.status", "playing");
    assert_eq!(rig.brightness(661.0), 1.0);
    rig.set("media.status", "stopped");
    assert_eq!(
        [5000.0, 5599.0, 5600.0].map(|at| rig.brightness(at)),
        [1.0, 1.0, 0.0]
    );
    rig.at(5601.0).wake(Duration::from_secs(5601));
    assert_eq!([5601.0, 7000.0].map(|at| rig.brightness(at)), [1.0, 0.0]);

    let mut icons = Fixtures::default();
    icons.indicators.insert("play".into(), true);
    rig.at(7001.0).set_base_fixtures(icons);
    assert_eq!([7001.0, 9000.0].map(|at| rig.brightness(at)), [1.0, 1.0]);
}

#[test]
fn video_dims_the_panel() {
    let mut rig = Rig::new(vec![plain("a")], |options| options.care.video = Some(0.5));
    rig.set("media.status", "playing");
    assert_eq!(rig.brightness(0.0), 1.0);
    rig.set("media.video", true);
    assert_eq!(rig.brightness(1.0), 0.5);
}

#[test]
fn the_pixel_shift_moves_the_picture_without_cutting_it() {
    let mut rig = Rig::new(vec![plain("a")], |options| {
        options.care.shift = Some(Duration::from_secs(60))
    });
    let rows = [0.0, 60.0, 120.0, 180.0].map(|at| rig.picture(at)[..8].to_owned());
    assert_eq!(rows, ["######..", ".######.", "..######", ".######."]);
}
