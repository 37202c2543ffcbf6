// The busiest processes: two, or up to five where there is room.
let size = by_size(8, 8, 12);
let lines = [];
for index in 0..by_size(2, 4, 5) {
    let process = processes.busiest[index];
    if index >= 2 && process == () { break; }
    let load = if panel.lines >= 4 { bar(process.cpu).width(panel.width / 4).height(size / 2 + 1).valign("middle") };
    let figure = text(percent(process.cpu)).size(size);
    if panel.lines >= 4 { figure = figure.width(size * 3 + 4).align("right"); }
    lines.push(row([marquee(process.name).size(size), load, figure]).gap(4, 1));
}
column(lines)
