// The processor's load, now and over the last minutes.
if panel.segments { return row([text(percent(cpu.load)).cells(4), cpu_graph()]); }
if panel.lines >= 4 || panel.cells { return card("CPU", percent(cpu.load), cpu_graph()); }

row([
    column([text("CPU"), text(percent(cpu.load))]).width(25),
    cpu_graph(),
])
