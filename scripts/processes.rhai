// The two busiest processes.
fn line(process) {
    row([marquee(process.name), text(percent(process.cpu))]).gap(4, 1)
}

column([line(processes.busiest[0]), line(processes.busiest[1])])
