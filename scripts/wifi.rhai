// The Wi-Fi link and this machine's address, where there is a link.
if wifi.strength == () { return; }

let signal = text(decimal(wifi.signal) + " dBm").size(8, 12, 20);
let address = marquee(network.address).size(8, 8, 16);
if panel.segments { return column([signal, address]); }

let strength = bar(wifi.strength).height(by_size(7, 7, 14));
if panel.lines < 4 { return column([row([icon("wifi"), strength, signal]).gap(4).height(8), address]); }
column([row([icon("wifi").size(8, 8, 21).valign("middle"), signal.align("right")]), strength, address]).spread()
