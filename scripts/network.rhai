// Bytes a second received (above) and sent (below).
if panel.segments {
    return column([text("DN " + bytes(network.down)), text("UP " + bytes(network.up))]);
}

fn figure(arrow, rate) {
    let size = by_size(8, 12, if panel.width < 192 { 16 } else { 20 });
    row([icon(arrow).size(size).valign("middle"), text(bytes(rate)).size(size)]).height(size).valign("middle").weight(1)
}

let figures = [figure("down", network.down), figure("up", network.up)];
let history = graph(network.down_history, network.up_history);
if panel.lines >= 8 && panel.width < 192 { return column([row(figures), history]); }
row([column(figures).width(by_size(38, 42, 76)), history])
