// The machine's name, its time since the start, and its address.
let hours = to_int(system.uptime / 3600);
let up = if hours >= 48 { `up ${hours / 24}d` } else if hours != () { `up ${hours}h` };

column([
    row([marquee(system.host), text(up)]).gap(4, 1),
    marquee(network.address),
])
