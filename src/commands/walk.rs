//! `vfdash panel walk`: one thing lit at a time, so that an owner can confirm or correct a map.

use std::io::IsTerminal;
use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Error;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Frame, Picture};
use vfdash_drivers::Start;
use vfdash_drivers::hp53131a::{self, Hp53131a};
use vfdash_drivers::tf5100::{self, Tf5100};

use super::panel::Bench;
use crate::runtime::waiter::Waiter;

const TOPFIELD_BYTES: usize = 48;

pub fn run(bench: Bench, waiter: &Waiter, each: Option<Duration>) -> anyhow::Result<()> {
    let each = each.or((!std::io::stdin().is_terminal()).then_some(Duration::from_secs(1)));
    if each.is_none() {
        log::info!("Enter goes on, and Ctrl-C ends");
    }
    let step = |name: &str| {
        super::print(&format!(
            "{name}{}",
            if each.is_some() { "\n" } else { " " }
        ))?;
        let input = std::io::stdin();
        if waiter.wait(
            each.is_none().then(|| input.as_fd()),
            each.map(|each| waiter.now().uptime + each),
        ) == [true]
        {
            input.read_line(&mut String::new())?;
        }
        if waiter.is_told_to_end() {
            Err(super::Reported.into())
        } else {
            Ok(())
        }
    };
    match bench.model.kind {
        "tf5100" => topfield_bits(bench, step),
        "hp53131a" => counter_segments(bench, step),
        _ => corners_and_icons(bench, step),
    }
}

/// Every bit of its memory, since the map may lack some or have them wrong.
fn topfield_bits(bench: Bench, step: impl Fn(&str) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let options = tf5100::Options::try_from(&bench.settings)?;
    let (map, mut panel) = (
        options.map.clone(),
        Tf5100::with_options(bench.link, options),
    );
    let bits = (0..TOPFIELD_BYTES * 8).map(|bit| (bit / 8, 1 << (bit % 8)));
    // The first byte of each set of 16 selects its grid.
    let walked = bits
        .filter(|(byte, _)| byte % 16 != 0)
        .try_for_each(|(byte, mask)| {
            panel.show_bit(byte, mask)?;
            step(&format!(
                "byte {byte} mask {mask:02X}: {}",
                map.describe(byte, mask).unwrap_or("not in the map".into())
            ))
        });
    panel.clear_panel()?;
    walked
}

fn counter_segments(bench: Bench, step: impl Fn(&str) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut panel = Hp53131a::with_options(bench.link, (&bench.settings).into());
    for name in hp53131a::INDICATORS {
        panel.set_indicator(name, true);
        panel.flush()?;
        step(&format!("icon {name}"))?;
        panel.set_indicator(name, false);
    }
    for (x, cell) in (0..).zip(bench.model.faceplate().cells) {
        for (y, name) in (0..).zip(cell.segments) {
            let Ok(()) = panel
                .clear(BinaryColor::Off)
                .and_then(|()| Pixel(Point::new(x, y), BinaryColor::On).draw(&mut panel));
            panel.flush()?;
            step(&format!("position {x} segment {name}"))?;
        }
    }
    Ok(panel.blank()?)
}

fn corners_and_icons(
    bench: Bench,
    step: impl Fn(&str) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let (info, mut panel) = (
        bench.model.info(),
        bench
            .model
            .drive(bench.link, &bench.settings, Start::Fresh)?,
    );
    let (right, bottom) = (info.size.width - 1, info.size.height - 1);
    let corners = [
        ("top left", 0, 0),
        ("top right", right, 0),
        ("bottom left", 0, bottom),
        ("bottom right", right, bottom),
    ];
    let corners = corners.map(|(name, x, y)| {
        let picture = Picture::Pixels(vfdash_core::Bitmap::from_fn(info.size, |across, down| {
            (across, down) == (x, y)
        }));
        (
            format!("pixel {name}"),
            Frame {
                picture,
                ..Frame::blank(&info)
            },
        )
    });
    let icons = bench.model.faceplate().icons.into_iter().map(|icon| {
        let mut frame = Frame::blank(&info);
        Arc::make_mut(&mut frame.fixtures)
            .indicators
            .insert(icon.name.into(), true);
        (format!("icon {}", icon.name), frame)
    });
    let mut show = |frame: &Frame| panel.show(frame).map_err(Error::from_boxed);
    let walked = corners
        .into_iter()
        .chain(icons)
        .try_for_each(|(name, frame)| show(&frame).and_then(|()| step(&name)));
    show(&Frame::blank(&info)).and(walked)
}
