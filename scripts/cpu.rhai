// The processor's load, now and over the last minute.
if panel.segments { return row([text(percent(cpu.load)).cells(4), cpu_graph()]); }

row([
    column([text("CPU"), text(percent(cpu.load))]).width(25),
    cpu_graph(),
])
