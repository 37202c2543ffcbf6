// Bytes a second received (above) and sent (below).
if panel.segments {
    return column([text("DN " + bytes(network.down)), text("UP " + bytes(network.up))]);
}

fn figure(arrow, rate) {
    row([icon(arrow).size(8, 8, 16).valign("middle"), text(bytes(rate)).size(8, 12, 16, 20)]).width(by_size(38, 42, 60, 76)).cells(6)
}

let figures = [figure("down", network.down), figure("up", network.up)];
let chart = graph(network.down_history, network.up_history);
if panel.width < 3 * panel.height { column([row(figures), chart]).gap(2) } else { row([column(figures).spread(), chart]) }
