// The battery, on a machine that has one. It blinks when it is nearly flat.
if battery.level == () { return; }

let figure = text(percent(battery.level)).blink(battery.level < 0.1 && !battery.charging);
if panel.segments { return row([text("BAT"), figure.align("right")]); }
if panel.cells {
    let name = row([text("Battery"), if battery.charging { icon("bolt") }]);
    return column([row([name, figure.fit().align("right")]), bar(battery.level)]);
}

let bolt = if battery.charging { icon("bolt").size(8, 16, 24).valign("middle") };
let cell = bar(battery.level).style("outline").height(by_size(12, 20, 24, 36)).valign("middle");
figure = figure.font("large", by_size(16, 20, 34)).valign("middle");
if panel.lines >= 8 && panel.width < 3 * panel.height { return column([row([bolt, figure]).gap(5).align("center"), cell]).spread(); }
row([bolt, cell, figure]).gap(by_size(3, 5))
