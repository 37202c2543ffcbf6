// The machine's name, its time since the start, and its address.
let hours = to_int(system.uptime / 3600);
let up = if hours >= 48 { `up ${hours / 24}d` } else if hours != () { `up ${hours}h` };
let host = marquee(system.host).size(8, 12, 20, 26);
let address = marquee(network.address).size(8, 8, 16);
// In cells, a name that shares its row and scrolls would be misread.
let is_crowded = panel.segments || (panel.cells && `${system.host} ${up}`.len() > panel.width);
if panel.lines < 4 && is_crowded { return column([host, text(up), address]); }
if panel.lines < 4 { return column([row([host, text(up)]).gap(4, 1), address]); }

let load = "load " + decimal(system.load[0], 2);
column([host, address, row([text(up).size(8, 8, 12), text(load).size(8, 8, 12).align("right")])]).spread()
