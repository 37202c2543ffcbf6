// The busiest processes: two, or up to five where there is room.
fn line(process) {
    let name = marquee(process.name).size(8, 8, 12);
    let figure = text(percent(process.cpu)).size(8, 8, 12);
    if panel.lines < 4 { return row([name, figure]).gap(4, 1); }
    let load = bar(process.cpu).width(panel.width / 4).cells(panel.width / 5).height(by_size(5, 5, 8)).valign("middle");
    row([name, load, figure.width(by_size(28, 28, 32)).cells(5).align("right")])
}

let rows = [line(processes.busiest[0]), line(processes.busiest[1])];
let count = if panel.cells { panel.lines } else { panel.lines * 3 / 4 };
for index in 2..min(count, 5) {
    if processes.busiest[index] != () { rows.push(line(processes.busiest[index])); }
}
column(rows).spread()
