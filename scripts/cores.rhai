// A bar for each core, and how fast the fastest runs.
let speed = if cpu.frequency != () { decimal(cpu.frequency / 1e9, 1) + "GHz" };
if panel.lines >= 4 { return card(speed ?? "CPU", percent(cpu.load), bars(cpu.cores)); }

row([
    column([text("CPU"), if !panel.segments && panel.width > 12 { text(speed) }]),
    bars(cpu.cores),
]).gap(4, 1)
