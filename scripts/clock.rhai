// A big clock beside the processor's load.
if panel.kind == "tf5100" {
    // Its small digits show the time already.
    return row([text("CPU"), text(percent(cpu.load)).align("right")]);
}
if panel.segments {
    return row([clock("%H:%M"), cpu_graph()]).gap(0, 1);
}

row([
    clock("%H:%M"),
    cpu_graph(),
]).gap(4)
