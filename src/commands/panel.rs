//! `vfdash panel`: the features that a panel's own firmware has.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, anyhow, bail, ensure};
use clap::ValueEnum;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use jiff::civil::DateTime;
use vfdash_core::Period;
use vfdash_drivers::dm140gink::{Dm140gink, Layout, Page, Scrolling};
use vfdash_drivers::hp53131a::{self, Hp53131a};
use vfdash_drivers::mdm166a::{self, ClockSize, HourFormat, Mdm166a, TestPattern};
use vfdash_drivers::tf5100::{Calendar, Reply, Tf5100};
use vfdash_drivers::transport::{Virtual, WireLog};
use vfdash_drivers::{Link, Model, Settings, models};

use super::print;
use crate::config::{Brightness, Config};
use crate::project::ConfigChoice;
use crate::project::panel_kind::{
    self, Address, Device, PanelKind, count_on_usb, tapped, why_detached,
};
use crate::runtime::waiter::Waiter;
use crate::{Vfdash, preview};

#[derive(clap::Args)]
pub struct Arguments {
    /// KIND, KIND:PATH or KIND:virtual [default: the first in the config, or the first found]
    #[arg(long, global = true)]
    panel: Option<String>,
    /// Log every write to this file
    #[arg(long, global = true, value_name = "FILE")]
    wire: Option<PathBuf>,
    /// How long to keep at it: each step of a walk, a pattern on the HP 53131A, or listening for keys
    #[arg(long, global = true, value_name = "N")]
    seconds: Option<Period>,
    #[command(subcommand)]
    feature: Feature,
}

#[derive(clap::Subcommand)]
enum Feature {
    /// Light everything, or one of the MDM166A's patterns
    TestPattern {
        #[arg(default_value = "all")]
        pattern: Pattern,
    },
    /// Light each icon and segment in turn, with its name
    Walk,
    /// MDM166A: set and show its own clock. Topfield: read its calendar
    Clock {
        /// Set it first, to this time or else to the present one
        #[arg(long, value_name = "TIME", value_parser = super::local_time, num_args = 0..=1)]
        set: Option<Option<DateTime>>,
        /// The small clock, not the big one
        #[arg(long)]
        small: bool,
        /// Twelve hours, not 24
        #[arg(long)]
        twelve: bool,
    },
    /// DM-140GINK: show one, two or up to four texts in its own text mode
    Text {
        #[arg(required = true, num_args = 1..=4)]
        texts: Vec<String>,
        /// The column at which each text starts
        #[arg(long, default_value = "0")]
        offset: u8,
        /// Have the panel scroll them, with this time for each step, as in 100ms
        #[arg(long, value_name = "STEP")]
        scroll: Option<Period>,
    },
    /// MDM166A, Topfield: set the brightness
    Brightness {
        /// off, dim, full, 0 to 1, or 0% to 100%
        level: Brightness,
    },
    /// Darken it
    Clear,
    /// MDM166A: reset it
    Reset,
    /// Topfield: print the name of each key that is pressed
    Keys,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Pattern {
    All,
    Vertical,
    Horizontal,
}

/// An open panel, with no driver yet.
pub struct Bench {
    pub model: &'static Model,
    pub link: Box<dyn Link>,
    pub settings: Settings,
}

pub fn run(program: &Vfdash, config: ConfigChoice, arguments: &Arguments) -> anyhow::Result<()> {
    // It catches the signals, so that drivers are dropped and a scanned tube ends dark.
    let waiter = Waiter::new()?;
    let device = choose(
        program,
        &super::open(program, config)?.config,
        arguments.panel.as_deref(),
    )?;
    let (bench, emulated) = connect(device, arguments)?;
    let seconds = arguments.seconds.map(|seconds| seconds.0);
    let report = || {
        emulated.as_ref().map(Virtual::glass).map_or(Ok(()), |it| {
            print(&[preview::plain_text(&it), preview::fixtures_text(&it)].concat())
        })
    };
    match (bench.model.kind, &arguments.feature) {
        (_, Feature::Walk) => return super::walk::run(bench, &waiter, seconds),
        ("mdm166a", feature) => on_mdm166a(Mdm166a::new(bench.link), feature)?,
        ("dm140gink", feature) => on_dm140gink(
            Dm140gink::with_options(bench.link, (&bench.settings).into()),
            feature,
        )?,
        ("tf5100", feature) => on_tf5100(
            Tf5100::with_options(bench.link, (&bench.settings).try_into()?),
            feature,
            &waiter,
            seconds,
        )?,
        (_, Feature::Clear) => Hp53131a::new(bench.link).blank()?,
        (
            _,
            Feature::TestPattern {
                pattern: Pattern::All,
            },
        ) => {
            let mut panel = Hp53131a::with_options(bench.link, (&bench.settings).into());
            let Ok(()) = panel.clear(BinaryColor::On);
            for name in hp53131a::INDICATORS {
                panel.set_indicator(name, true);
            }
            panel.flush()?;
            waiter.wait(
                [],
                Some(
                    seconds.unwrap_or(Duration::from_secs(if emulated.is_some() { 0 } else { 5 })),
                ),
            );
            return report();
        }
        _ => return Err(lacking()),
    }
    report()
}

fn lacking() -> Error {
    anyhow!("this kind of panel does not have that; `vfdash panel --help` says which has what")
}

fn choose(program: &Vfdash, config: &Config, typed: Option<&str>) -> anyhow::Result<Device> {
    let mut configured = config.panels.iter().map(|panel| panel.device.clone());
    let found = || {
        models()
            .iter()
            .copied()
            .find(|model| count_on_usb(model) > 0)
            .map(|model| model.kind)
    };
    let Some(text) = typed.or_else(|| found().filter(|_| config.panels.is_empty())) else {
        return configured
            .next()
            .context("no panel was found; name one with --panel");
    };
    config.device(text, &program.kinds).map_err(Error::msg)
}

fn connect(
    Device {
        kind,
        address,
        settings,
    }: Device,
    arguments: &Arguments,
) -> anyhow::Result<(Bench, Option<Virtual>)> {
    let PanelKind::BuiltIn(model) = kind else {
        return Err(lacking());
    };
    let emulated = (address == Address::Virtual)
        .then(|| model.emulate(&settings).map(Virtual::new))
        .transpose()?;
    let link = match (&emulated, address) {
        (Some(emulated), _) => Box::new(emulated.clone()),
        (_, Address::Path(path)) => panel_kind::connect(model, &path, &settings)?,
        _ => {
            let why = || {
                why_detached(model)
                    .unwrap_or_else(|| format!("no {} was found on USB", model.title))
            };
            panel_kind::connect(model, model.find().first().with_context(why)?, &settings)?
        }
    };
    let (file, started) = (
        arguments.wire.as_ref().map(std::fs::File::create),
        Instant::now(),
    );
    let wire = file
        .transpose()
        .context("cannot write the wire log")?
        .map(|file| WireLog::new(file, move || started.elapsed()));
    Ok((
        Bench {
            model,
            link: tapped(link, wire.as_ref()),
            settings,
        },
        emulated,
    ))
}

fn local_now() -> DateTime {
    vfdash_sources::local_zone().to_datetime(jiff::Timestamp::now())
}

fn on_mdm166a(mut panel: Mdm166a<Box<dyn Link>>, feature: &Feature) -> anyhow::Result<()> {
    Ok(match feature {
        Feature::TestPattern { pattern } => panel.show_test_pattern(match pattern {
            Pattern::All => TestPattern::AllOn,
            Pattern::Vertical => TestPattern::VerticalStripes,
            Pattern::Horizontal => TestPattern::HorizontalStripes,
        }),
        Feature::Clock { set, small, twelve } => {
            let time = set.flatten().unwrap_or_else(local_now);
            let size = if *small {
                ClockSize::Small
            } else {
                ClockSize::Big
            };
            panel.show_clock(
                time.hour() as u8,
                time.minute() as u8,
                size,
                if *twelve {
                    HourFormat::Twelve
                } else {
                    HourFormat::TwentyFour
                },
            )
        }
        Feature::Brightness { level } => panel.send_brightness(mdm166a::Brightness::from(level.0)),
        Feature::Clear => panel.clear_panel(),
        Feature::Reset => panel.reset(),
        _ => return Err(lacking()),
    }?)
}

fn on_dm140gink(mut panel: Dm140gink<Box<dyn Link>>, feature: &Feature) -> anyhow::Result<()> {
    match feature {
        Feature::TestPattern {
            pattern: Pattern::All,
        } => {
            let Ok(()) = panel.clear(BinaryColor::On);
            for name in vfdash_drivers::dm140gink::SYMBOLS {
                panel.set_symbol(name, true);
            }
            Ok(panel.flush()?)
        }
        Feature::Text {
            texts,
            offset,
            scroll,
        } => {
            let layout = [Layout::Single, Layout::TwoLines]
                .get(texts.len() - 1)
                .copied()
                .unwrap_or(Layout::Quadrants);
            let scrolling = scroll.map(|step| Scrolling {
                regions: layout.regions().into(),
                delay: step.0,
            });
            let scrolling = scrolling.unwrap_or_default();
            // The panel renders a text as it comes, in the layout that it has then.
            panel.show_text(layout, scrolling.clone())?;
            for (index, &region) in layout.regions().iter().enumerate() {
                panel.clear_text(region)?;
                if let Some(text) = texts.get(index) {
                    panel.write_text(region, text, *offset)?;
                }
            }
            // libvfd, which is known to work, also repeats it after the text.
            Ok(panel.show_text(layout, scrolling)?)
        }
        Feature::Clear => {
            panel.flush()?;
            panel.show_nothing()?;
            Ok([Page::One, Page::Two, Page::Three, Page::Four]
                .into_iter()
                .try_for_each(|page| panel.clear_page(page))?)
        }
        _ => Err(lacking()),
    }
}

fn on_tf5100(
    mut panel: Tf5100<Box<dyn Link>>,
    feature: &Feature,
    waiter: &Waiter,
    limit: Option<Duration>,
) -> anyhow::Result<()> {
    match feature {
        Feature::TestPattern {
            pattern: Pattern::All,
        } => panel.fill_panel(0xFF)?,
        Feature::Clear => panel.clear_panel()?,
        Feature::Brightness { level } => panel.send_brightness(level.0)?,
        Feature::Clock { set, small, twelve } => {
            ensure!(
                !small && !twelve,
                "--small and --twelve are for the MDM166A"
            );
            set.map_or(Ok(()), |time| {
                panel.set_calendar(time.unwrap_or_else(local_now))
            })?;
            match panel.read_calendar()? {
                Calendar::Running(date) => {
                    print(&format!("{}T{}\n", date.date(), panel.read_time()?))?
                }
                Calendar::BatteryDead(_) => {
                    bail!(
                        "the panel's clock battery is dead, so it has lost the date; --set sets it again"
                    )
                }
            }
        }
        Feature::Keys => {
            while !waiter.is_told_to_end() && limit.is_none_or(|limit| waiter.now().uptime < limit)
            {
                waiter.wait(vfdash_core::Panel::input(&panel), limit);
                for reply in panel.read_keys(Duration::ZERO)? {
                    if let Reply::Key { name, is_repeat } = reply {
                        print(&format!(
                            "{name}{}\n",
                            if is_repeat { " (held)" } else { "" }
                        ))?;
                    }
                }
            }
        }
        _ => return Err(lacking()),
    }
    Ok(())
}
