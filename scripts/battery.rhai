// The battery, on a machine that has one. It blinks when it is nearly flat.
if battery.level == () { return; }

let figure = text(percent(battery.level)).blink(battery.level < 0.1 && !battery.charging);
if panel.segments { return row([text("BAT"), figure.align("right")]); }

row([
    if battery.charging { icon("bolt").valign("middle") },
    bar(battery.level).style("outline").height(12).valign("middle"),
    figure.font("large").valign("middle"),
]).gap(3)
