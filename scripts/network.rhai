// Bytes a second received (above) and sent (below).
if panel.segments {
    return column([text("DN " + bytes(network.down)), text("UP " + bytes(network.up))]);
}

row([
    column([
        row([icon("down"), text(bytes(network.down))]),
        row([icon("up"), text(bytes(network.up))]),
    ]).width(38),
    graph(network.down_history, network.up_history),
])
