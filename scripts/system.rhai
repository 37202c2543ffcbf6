// The machine's name, its time since the start, and its address.
let hours = to_int(system.uptime / 3600);
let up = if hours >= 48 { `up ${hours / 24}d` } else if hours != () { `up ${hours}h` };
if panel.lines < 4 {
    return column([row([marquee(system.host), text(up)]).gap(4, 1), marquee(network.address)]);
}

let size = by_size(8, 8, 12);
column([
    marquee(system.host).size(by_size(8, 12, 20)),
    marquee(network.address).size(by_size(8, 8, 16)),
    row([text(up).size(size), text("load " + decimal(system.load[0], 2)).size(size).align("right")]),
]).gap(by_size(0, 1, 5)).valign("middle")
