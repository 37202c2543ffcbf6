// The Wi-Fi link and this machine's address, where there is a link.
if wifi.strength == () { return; }

let signal = text(decimal(wifi.signal) + " dBm").size(by_size(8, 12, 20));
let address = marquee(network.address).size(by_size(8, 8, 16));
if panel.segments { return column([signal, address]); }
if panel.lines < 4 {
    return column([row([icon("wifi"), bar(wifi.strength).height(7), signal]).gap(4).height(8), address]);
}
column([
    row([icon("wifi").size(by_size(8, 8, 21)).valign("middle"), signal.align("right")]),
    bar(wifi.strength).height(by_size(7, 7, 14)),
    address,
]).gap(by_size(0, 2, 5)).valign("middle")
