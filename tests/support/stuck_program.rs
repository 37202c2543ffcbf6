//! vfdash with widgets and a source that never return, for the tests of the watchdog.

use std::process::ExitCode;
use std::time::Duration;

use vfdash::Vfdash;
use vfdash::core::{Canvas, Field, Kind, Source, Update, Widget};

const MIB: usize = 1 << 20;
/// There is a limit, so that a failing test does not take the machine's memory.
const MAX_ALLOCATED_MIB: usize = 2000;

/// Tells the test that the loop is stuck from now on.
fn mark_as_stuck() {
    std::fs::write("stuck", "").unwrap();
}

fn wait_for_ever() -> ! {
    mark_as_stuck();
    loop {
        std::thread::park();
    }
}

struct BusyLoopWidget;

impl Widget for BusyLoopWidget {
    fn draw(&self, _: &mut Canvas<'_>) {
        mark_as_stuck();
        loop {
            std::hint::spin_loop();
        }
    }
}

struct MemoryLeakWidget;

impl Widget for MemoryLeakWidget {
    fn draw(&self, _: &mut Canvas<'_>) {
        let mut blocks = Vec::new();
        while blocks.len() < MAX_ALLOCATED_MIB {
            blocks.push(std::hint::black_box(vec![1_u8; MIB]));
            std::thread::sleep(Duration::from_millis(1));
        }
        wait_for_ever()
    }
}

struct BlockedSource;

impl Source for BlockedSource {
    fn fields(&self) -> Vec<Field> {
        vec![Field::new("silent.value", Kind::Number, "It never comes.")]
    }

    fn update(&mut self, _: &mut Update<'_>) -> Option<Duration> {
        wait_for_ever()
    }
}

fn main() -> ExitCode {
    Vfdash::new()
        .widget("spinner", &[], "Is never drawn.", |_| {
            Ok(BusyLoopWidget.into())
        })
        .widget("hoarder", &[], "Takes much memory.", |_| {
            Ok(MemoryLeakWidget.into())
        })
        .widget("sleeper", &[], "Is never built.", |_| wait_for_ever())
        .source("silent", || BlockedSource)
        .run()
}
