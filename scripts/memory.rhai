// Memory and swap space in use.
fn line(name, load, used) {
    if panel.segments { return row([text(name), text(percent(load)).align("right")]); }
    let label = text(name).size(8, 12, 16);
    let figure = text(bytes(used)).size(8, 12, 16).align("right");
    if panel.lines >= 8 || (panel.cells && panel.lines >= 4) { return column([row([label, figure]), bar(load).height(by_size(11, 11))]); }
    row([label.width(by_size(28, 32)).cells(4), bar(load).height(by_size(7, 10)), figure.width(by_size(29, 32)).cells(4)])
}

column([line("RAM", memory.load, memory.used), line("Swap", swap.load, swap.used)]).spread()
