//! The script functions that format values and keep time.

use std::time::Duration;

use rhai::Dynamic;
use vfdash_widgets::{format, format_time};

use super::declaration::FunctionDeclaration;
use crate::script::call::Call;
use crate::script::convert::to_dynamic;
use crate::script::numbers::parse_number;

const DEFAULT_PERIOD: Duration = Duration::from_secs(1);
const MIN_PERIOD: Duration = Duration::from_millis(40);
const MAX_DECIMAL_PLACES: u32 = 12;
const CELSIUS_UNITS: [&str; 5] = ["°C", "'C", "℃", "°", "C"];

pub const FUNCTIONS: &[FunctionDeclaration<Dynamic>] = &[
    FunctionDeclaration {
        name: "percent",
        parameters: &["fraction"],
        doc: "`0.42` as `42%`. Every formatter gives dashes for `()`.",
        example: "text(percent(cpu.load))",
        body: percent,
    },
    FunctionDeclaration {
        name: "bytes",
        parameters: &["count"],
        doc: "A size, in steps of 1024.",
        example: "text(bytes(memory.used))",
        body: bytes,
    },
    FunctionDeclaration {
        name: "rate",
        parameters: &["bytes_a_second"],
        doc: "A size for each second.",
        example: "text(rate(network.down))",
        body: rate,
    },
    FunctionDeclaration {
        name: "duration",
        parameters: &["seconds"],
        doc: "A length of time, as `3:35` or `1:02:03`.",
        example: "text(duration(media.length))",
        body: duration,
    },
    FunctionDeclaration {
        name: "celsius",
        parameters: &["degrees"],
        doc: "A temperature.",
        example: "text(celsius(temperature.cpu))",
        body: celsius,
    },
    FunctionDeclaration {
        name: "fahrenheit",
        parameters: &["degrees_celsius"],
        doc: "A temperature, converted.",
        example: "text(fahrenheit(temperature.cpu))",
        body: fahrenheit,
    },
    FunctionDeclaration {
        name: "decimal",
        parameters: &["number", "places?"],
        doc: "A number with so many places after the point; none unless told.",
        example: "text(decimal(system.load[0], 2))",
        body: decimal,
    },
    FunctionDeclaration {
        name: "date",
        parameters: &["format"],
        doc: "The local date or time as text, in a format of `date(1)` and in your language.",
        example: r#"text(date("%A %-d %b"))"#,
        body: date,
    },
    FunctionDeclaration {
        name: "media_format",
        parameters: &[],
        doc: "The format of what plays, as a list of up to two lines, such as `FLAC 24/96` and \
              `Stereo`.",
        example: "column(media_format().map(|line| text(line)))",
        body: media_format,
    },
    FunctionDeclaration {
        name: "by_size",
        parameters: &["small", "medium", "large?", "wide?"],
        doc: "Chooses one of its values by the [size of the panel](scripts.md#sizes): for 96x16, \
              128x32, 128x64 and 256x64. A whole number counts as pixels, and is multiplied on \
              a much larger panel.",
        example: r#"bar(0.6).height(by_size(7, 12, 24))"#,
        body: by_size,
    },
    FunctionDeclaration {
        name: "history",
        parameters: &["name", "number", "seconds?"],
        doc: "Keeps the number under that name once a second, or as told, and returns the last \
              256.",
        example: r#"graph(history("memory", memory.load)).scale(0, 1)"#,
        body: history,
    },
    FunctionDeclaration {
        name: "every",
        parameters: &["seconds"],
        doc: "Has the script run again at this pace, and returns the number of such periods since \
              1970.",
        example: r#"text(["Tick", "Tock"][every(1) % 2])"#,
        body: every,
    },
];

fn percent(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(format::percent(call.number(0)?).into())
}

fn bytes(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(format::bytes(call.number(0)?).into())
}

fn rate(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(format::rate(call.number(0)?).into())
}

fn duration(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(format::duration(call.number(0)?).into())
}

fn celsius(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(format::celsius(degrees(call)?).into())
}

fn fahrenheit(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(format::fahrenheit(degrees(call)?).into())
}

/// A number, or text with its unit, as `sensors` and `vcgencmd` print it.
fn degrees(call: &Call<'_>) -> Result<Option<f64>, String> {
    call.number(0).or_else(|error| {
        let text = call.text(0);
        let mut units = CELSIUS_UNITS.iter();
        let number = units.find_map(|unit| text.trim_end().strip_suffix(unit));
        match number.map(parse_number) {
            Some(Ok(degrees)) => Ok(Some(degrees)),
            _ => Err(error),
        }
    })
}

fn decimal(call: &Call<'_>) -> Result<Dynamic, String> {
    let number = call.number(0)?;
    let places = call.size(1)?.unwrap_or(0).min(MAX_DECIMAL_PLACES);
    Ok(format::decimal(number, places as usize).into())
}

fn date(call: &Call<'_>) -> Result<Dynamic, String> {
    let format = call.time_format(0)?;
    Ok(format_time(&format, call.data())?.into())
}

fn media_format(call: &Call<'_>) -> Result<Dynamic, String> {
    Ok(vfdash_widgets::media_format(call.data()).into())
}

fn by_size(call: &Call<'_>) -> Result<Dynamic, String> {
    let (index, zoom) = call.choose_by_size(0);
    let chosen = call.arguments[index];
    match chosen.as_int() {
        Ok(pixels) => Ok(pixels.saturating_mul(zoom.into()).into()),
        Err(_) => Ok(chosen.clone()),
    }
}

fn history(call: &Call<'_>) -> Result<Dynamic, String> {
    let period_number = run_again_each_period(call, call.period(2)?);
    let name = call.text(0);
    let sample = call.number(1)?;
    let samples = call.run.memory.record(&name, sample, period_number)?;
    Ok(to_dynamic(&samples))
}

fn every(call: &Call<'_>) -> Result<Dynamic, String> {
    let period_number = run_again_each_period(call, call.period(0)?);
    Ok(Dynamic::from_int(period_number as i64))
}

/// Has the script run again when the next period starts. Returns which period it is, counted from
/// 1970.
fn run_again_each_period(call: &Call<'_>, period: Option<Duration>) -> u128 {
    let now = call.data().now();
    let period = period.unwrap_or(DEFAULT_PERIOD).max(MIN_PERIOD);
    call.data().expire_at(now.next_multiple(period));
    now.wall.as_nanos() / period.as_nanos()
}
