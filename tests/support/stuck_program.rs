//! vfdash with widgets and a source that never return, for the tests of the last resort.

use std::process::ExitCode;
use std::time::Duration;

use vfdash::Vfdash;
use vfdash::core::{Canvas, Field, Kind, Source, Update, Widget};

/// Tells the test that the loop is stuck from now on.
fn announce() {
    std::fs::write("stuck", "").unwrap();
}

fn wait_for_ever() -> ! {
    announce();
    loop {
        std::thread::park();
    }
}

struct Spinner;

impl Widget for Spinner {
    fn draw(&self, _: &mut Canvas<'_>) {
        announce();
        loop {
            std::hint::spin_loop();
        }
    }
}

struct Hoarder;

impl Widget for Hoarder {
    fn draw(&self, _: &mut Canvas<'_>) {
        let mut hoard = Vec::new();
        // It has an end, so that a failing test does not take the machine's memory.
        while hoard.len() < 2000 {
            hoard.push(std::hint::black_box(vec![1_u8; 1 << 20]));
            std::thread::sleep(Duration::from_millis(1));
        }
        wait_for_ever()
    }
}

struct Silent;

impl Source for Silent {
    fn fields(&self) -> Vec<Field> {
        vec![Field::new("silent.value", Kind::Number, "It never comes.")]
    }

    fn update(&mut self, _: &mut Update<'_>) -> Option<Duration> {
        wait_for_ever()
    }
}

fn main() -> ExitCode {
    Vfdash::new()
        .widget("spinner", &[], "Is never drawn.", |_| Ok(Spinner.into()))
        .widget("hoarder", &[], "Takes much memory.", |_| Ok(Hoarder.into()))
        .widget("sleeper", &[], "Is never built.", |_| wait_for_ever())
        .source("silent", || Silent)
        .run()
}
