use std::time::Duration;

use vfdash_widgets::{format, format_time};

use crate::script::Call;
use crate::script::convert::to_dynamic;

const SHORTEST_PERIOD: Duration = Duration::from_millis(40);

functions! { Helper:
    percent("fraction") "`0.42` as `42%`. Every formatter gives dashes for `()`."
        "text(percent(cpu.load))"
        => |call| format::percent(call.number(0)?);
    bytes("count") "A size, in steps of 1024."
        "text(bytes(memory.used))"
        => |call| format::bytes(call.number(0)?);
    rate("bytes_a_second") "A size for each second."
        "text(rate(network.down))"
        => |call| format::rate(call.number(0)?);
    duration("seconds") "A length of time, as `3:35` or `1:02:03`."
        "text(duration(media.length))"
        => |call| format::duration(call.number(0)?);
    celsius("degrees") "A temperature."
        "text(celsius(temperature.cpu))"
        => |call| format::celsius(call.number(0)?);
    fahrenheit("degrees_celsius") "A temperature, converted."
        "text(fahrenheit(temperature.cpu))"
        => |call| format::fahrenheit(call.number(0)?);
    decimal("number", "places?") "A number with so many places after the point; none unless told."
        "text(decimal(system.load[0], 2))"
        => |call| format::decimal(call.number(0)?, call.size(1)?.unwrap_or(0).min(12) as usize);
    date("format") "The local date or time as text, in a `strftime` format."
        r#"text(date("%A %-d %b"))"#
        => |call| format_time(&call.time_format(0)?, call.data())?;
    history("name", "number", "seconds?") "Keeps the number under that name once a second, or as told, and returns the last 128."
        r#"graph(history("memory", memory.load)).scale(0, 1)"#
        => |call| {
            let slot = tick(call, call.period(2)?);
            to_dynamic(&call.run.memory.record(&call.text(0), call.number(1)?, slot)?)
        };
    every("seconds") "Has the script run again at this pace, and returns the number of such periods since 1970."
        r#"text(["Tick", "Tock"][every(1) % 2])"#
        => |call| tick(call, call.period(0)?) as i64;
}

/// Which period it is, counted from 1970. The script runs again at the start of the next.
fn tick(call: &Call<'_>, period: Option<Duration>) -> u128 {
    let (now, period) = (
        call.data().now(),
        period
            .unwrap_or(Duration::from_secs(1))
            .max(SHORTEST_PERIOD),
    );
    call.data().expire_at(now.next_multiple(period));
    now.wall.as_nanos() / period.as_nanos()
}
