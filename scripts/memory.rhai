// Memory and swap space in use.
fn line(name, load, used) {
    if panel.segments { return row([text(name), text(percent(load)).align("right")]); }
    if panel.lines < 4 {
        return row([text(name).width(28), bar(load).height(7), text(bytes(used)).width(29).align("right")]).height(8);
    }
    let size = by_size(8, 8, 16);
    column([row([text(name).size(size), text(bytes(used)).size(size).align("right")]), bar(load).height(by_size(5, 5, 11))]).gap(1)
}

column([line("RAM", memory.load, memory.used), line("Swap", swap.load, swap.used)]).gap(by_size(0, 3, 5)).valign("middle")
