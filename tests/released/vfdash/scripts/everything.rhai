// Data, options, state, a module, closures, rhai's own functions and drawing, in one screen.
import "lib/parts" as parts;

const LEVELS = [3, 1, 2];
state.peak = max(state.peak ?? 0, cpu.load ?? 0);

let counter = #{ count: 0 };
let add = |step| { counter.count += step; counter.count };
let sorted = LEVELS;
sorted.sort(|a, b| b - a);
let label = options.label;
label.pad(6, ".");
let words = "one two".split(" ").map(|word| word.to_upper());
let record = parse_json(#{ peak: state.peak, list: sorted }.to_json());

let sheet = canvas(16, 8);
sheet.circle(0, 0, 8).line(8, 7, 15, 0);

column([
    marquee(`${label} ${words} ${record.list} ${celsius(plugin.weather.degrees)} ${date("%A")} ${plugin.door}`),
    row([
        parts::meter(parts::UNIT, record.peak),
        icon("play"),
        sheet,
        graph(history("memory", memory.load)).width(12),
        text(add.call(7)).blink(stale.weather),
    ]),
]).indicator("record").level("signal", 0.5).small_digits("12:34").duration(30).priority("foreground")
