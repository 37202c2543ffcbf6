use std::path::PathBuf;

use anyhow::{Error, anyhow};
use vfdash_drivers::transport::parse_wire_line;
use vfdash_drivers::{Emulator, hp53131a};

use crate::Vfdash;
use crate::files::Problem;
use crate::files::{MIB, read_input};
use crate::project::ConfigChoice;
use crate::project::panel_kind::PanelKind;

const LOG_BYTES: u64 = 256 * MIB;

#[derive(clap::Args)]
pub struct Arguments {
    /// A wire log, or for the HP 53131A also a list of hex words; `-` is standard input
    wire: PathBuf,
    /// dm140gink, mdm166a, tf5100 or hp53131a
    #[arg(long, value_name = "KIND")]
    panel: String,
    /// Stop at the line `# exit`, before the panel is blanked
    #[arg(long)]
    before_exit: bool,
    /// Also print the lit icons, small digits and brightness
    #[arg(long)]
    icons: bool,
    /// Write a .png
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(program: &Vfdash, config: ConfigChoice, arguments: &Arguments) -> anyhow::Result<()> {
    let kind = PanelKind::named(&arguments.panel, &program.kinds).map_err(Error::msg)?;
    let model = kind
        .model()
        .ok_or_else(|| anyhow!("a {} has no wire log", kind.name()))?;
    let config = super::open(program, super::only_if_named(config))?.config;
    let settings = config
        .panels
        .iter()
        .find(|it| it.device.kind == kind)
        .map(|it| it.device.settings.clone());
    let mut emulator = model.emulate(&settings.unwrap_or_default())?;
    let text = read_input(&arguments.wire, LOG_BYTES)?;
    let whole = text.as_str();
    let text = whole
        .split_once("# exit\n")
        .filter(|_| arguments.before_exit)
        .map_or(whole, |(before, _)| before);
    let is_word_list =
        *model == hp53131a::MODEL && !text.lines().any(|line| content(line).contains(['>', '<']));
    let outcome = if is_word_list {
        play_words(text, &mut *emulator)
    } else {
        play_log(text, &mut *emulator)
    };
    outcome.map_err(|(offset, cause)| {
        Problem::new(arguments.wire.display(), cause).at_offset(text, offset)
    })?;

    let glass = emulator.glass();
    if whole.len() == text.len() && text.contains("# exit\n") && glass.picture.is_dark() {
        log::info!("the panel was blanked on exit; --before-exit shows what came before");
    }
    super::render::show(
        &glass,
        &kind,
        &Default::default(),
        arguments.out.as_deref(),
        arguments.icons,
    )
}

fn content(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

/// Where `part` lies in `text`.
fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

fn play_log(text: &str, emulator: &mut dyn Emulator) -> Result<(), (usize, String)> {
    for line in text.lines() {
        let entry =
            parse_wire_line(line).map_err(|(at, cause)| (offset(text, line) + at, cause))?;
        if let Some(entry) = entry.filter(|entry| entry.is_write) {
            emulator.set_uptime(entry.time);
            emulator.feed(&entry.bytes).map_err(|cause| {
                (
                    offset(text, line),
                    format!("the panel refuses this: {cause}"),
                )
            })?;
        }
    }
    // A log that is still being written may well end there, and the glass is what it is.
    if let Err(cause) = emulator.finish() {
        log::warn!("the log seems incomplete: {cause}");
    }
    Ok(())
}

fn play_words(text: &str, emulator: &mut dyn Emulator) -> Result<(), (usize, String)> {
    let written = text
        .lines()
        .flat_map(|line| content(line).split([' ', '\t', ',', ';']))
        .filter(|word| !word.is_empty());
    let written: Vec<_> = written.collect();
    let parse = |word: &&str| {
        let number =
            u32::from_str_radix(word.trim_start_matches("0x").trim_start_matches("0X"), 16);
        number.map_err(|_| {
            (
                offset(text, word),
                "expected a 32-bit word in hex".to_owned(),
            )
        })
    };
    let words = written.iter().map(parse).collect::<Result<Vec<_>, _>>()?;
    let starts = hp53131a::find_frames(&words);
    if starts.is_empty() && !words.is_empty() {
        return Err((
            0,
            format!(
                "there is no whole frame of 16 words among these {}",
                words.len()
            ),
        ));
    }
    starts.into_iter().try_for_each(|start| {
        let frame: Vec<u8> = words[start..]
            .iter()
            .take(16)
            .flat_map(|word| word.to_be_bytes())
            .collect();
        emulator.feed(&frame).map_err(|cause| {
            (
                offset(text, written[start]),
                format!("the panel refuses this: {cause}"),
            )
        })
    })
}
