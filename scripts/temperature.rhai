// The processor's temperature and its history. Options: `fahrenheit = true`; `sensor`, another's label or `"highest"`.
let degrees = switch options.sensor {
    () => temperature.cpu,
    "highest" => temperature.highest,
    _ => temperature.sensors[options.sensor],
};
if degrees == () { return; }

let reading = if options.fahrenheit == true { fahrenheit(degrees) } else { celsius(degrees) };
let chart = graph(history("degrees", degrees, 5)).scale(20, 110);
if panel.lines >= 4 || (panel.cells && panel.lines > 1) { return card(options.sensor ?? "CPU", reading, chart); }
row([text(reading).font("large").valign("middle"), chart]).gap(4, 1)
