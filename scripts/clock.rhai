// A big clock with the processor's load, and the date where there is room.
if panel.big_digits && panel.width < 20 {
    // The digits leave room for nothing else.
    return clock("%H:%M").center();
}
if panel.kind == "tf5100" {
    // Its small digits show the time already.
    return row([text("CPU"), text(percent(cpu.load)).align("right")]);
}
if panel.cells {
    let now = clock("%H:%M");
    let load = text(percent(cpu.load)).cells(4).align("right");
    if panel.lines == 1 { return row([now, spacer(), text("CPU"), load]); }
    if !panel.big_digits {
        return column([row([now, spacer(), text(date("%a %-d"))]), row([cpu_graph(), load])]);
    }
    let formats = if panel.lines < 4 { ["%a", "%-d"] } else { ["%a", "%-d", "%b"] };
    let side = formats.map(|format| text(date(format)).align("right"));
    if panel.lines >= 4 { side.push(load); }
    return row([now, column(side).cells(4)]).align("center");
}
if panel.lines < 4 { return row([clock("%H:%M"), cpu_graph()]).gap(4); }

let line = by_size(8, 8, 8, 16);
let day = text(date("%a %-d %b")).fit().height(line);
if panel.width < 3 * panel.height {
    return column([clock("%H:%M").center(), row([day, cpu_graph()]).gap(6).height(line)]);
}
row([clock("%H:%M"), column([day, cpu_graph()]).gap(2).weight(1)]).gap(by_size(4, 4, 8))
