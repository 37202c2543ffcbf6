// The Wi-Fi link and this machine's address, where there is a link.
if wifi.strength == () { return; }

let signal = text(decimal(wifi.signal) + " dBm");
column([
    if panel.segments { signal } else { row([icon("wifi"), bar(wifi.strength).height(7), signal]).gap(4).height(8) },
    marquee(network.address),
])
