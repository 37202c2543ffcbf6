//! The arguments of `vfdash panel`.

use std::path::PathBuf;

use jiff::civil::DateTime;
use vfdash_core::{Period, parse_brightness};
use vfdash_drivers::{PanelCommand, Pattern};

use crate::cli::arguments::{SIZE_HELP, parse_local_time};

#[derive(clap::Args)]
pub struct PanelArguments {
    /// KIND, KIND:PATH or KIND:virtual [default: the first in the config, or the first found]
    #[arg(long, global = true)]
    pub panel: Option<String>,
    #[arg(long, global = true, value_name = "WxH", help = SIZE_HELP)]
    pub size: Option<String>,
    /// Log every write to this file
    #[arg(long, global = true, value_name = "FILE")]
    pub wire: Option<PathBuf>,
    /// How long to keep at it: each step of a walk, a pattern on the HP 53131A or LCDd, or listening for
    /// keys
    #[arg(long, global = true, value_name = "N")]
    pub seconds: Option<Period>,
    #[command(subcommand)]
    feature: PanelSubcommand,
}

#[derive(clap::Subcommand)]
enum PanelSubcommand {
    /// Light everything, or on an MDM166A, OLED, framebuffer, HD44780 or LCDd show stripes
    TestPattern {
        #[arg(default_value = "all")]
        pattern: TestPatternArgument,
    },
    /// Light each icon and segment in turn, with its name
    Walk,
    /// MDM166A, iMON LCD: set and show its own clock. Topfield: read its calendar
    Clock {
        /// Set it first, to this time or else to the present one
        #[arg(long, value_name = "TIME", value_parser = parse_local_time, num_args = 0..=1)]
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
    /// MDM166A, Topfield, OLEDs, framebuffer: set the brightness. iMON LCD, HD44780, LCDd: switch the backlight
    Brightness {
        /// off, dim, full, 0 to 1, or 0% to 100%
        #[arg(value_parser = parse_brightness)]
        level: f32,
    },
    /// Darken it; not for LCDd
    Clear,
    /// MDM166A: reset it
    Reset,
    /// Topfield, LCDd: print the name of each key that is pressed
    Keys,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TestPatternArgument {
    All,
    Vertical,
    Horizontal,
}

impl PanelArguments {
    pub fn command(&self) -> PanelCommand {
        match &self.feature {
            PanelSubcommand::TestPattern { pattern } => PanelCommand::TestPattern(match pattern {
                TestPatternArgument::All => Pattern::All,
                TestPatternArgument::Vertical => Pattern::Vertical,
                TestPatternArgument::Horizontal => Pattern::Horizontal,
            }),
            PanelSubcommand::Walk => PanelCommand::Walk,
            PanelSubcommand::Clock { set, small, twelve } => PanelCommand::Clock {
                time: set.flatten().unwrap_or_else(local_now),
                set: set.is_some(),
                small: *small,
                twelve_hours: *twelve,
            },
            PanelSubcommand::Text {
                texts,
                offset,
                scroll,
            } => PanelCommand::Text {
                texts: texts.clone(),
                offset: *offset,
                scroll: scroll.map(|Period(step)| step),
            },
            PanelSubcommand::Brightness { level } => PanelCommand::Brightness(*level),
            PanelSubcommand::Clear => PanelCommand::Clear,
            PanelSubcommand::Reset => PanelCommand::Reset,
            PanelSubcommand::Keys => PanelCommand::Keys,
        }
    }
}

fn local_now() -> DateTime {
    vfdash_sources::local_zone().to_datetime(jiff::Timestamp::now())
}
