// Memory and swap space in use.
fn line(name, load, used) {
    if panel.segments { return row([text(name), text(percent(load)).align("right")]); }
    row([text(name).width(28), bar(load).height(7), text(bytes(used)).width(29).align("right")]).height(8)
}

column([line("RAM", memory.load, memory.used), line("Swap", swap.load, swap.used)])
