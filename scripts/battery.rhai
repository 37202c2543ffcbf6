// The battery, on a machine that has one. It blinks when it is nearly flat.
if battery.level == () { return; }

let figure = text(percent(battery.level)).blink(battery.level < 0.1 && !battery.charging);
if panel.segments { return row([text("BAT"), figure.align("right")]); }

row([
    if battery.charging { icon("bolt").size(by_size(8, 16, 24)).valign("middle") },
    bar(battery.level).style("outline").height(by_size(12, 20, 30)).valign("middle"),
    figure.font("large", by_size(16, 20, 26)).valign("middle"),
]).gap(by_size(3, 5))
