// Pops up for each desktop notification.
let sign = icon(by_size("envelope", "bell")).size(8, 16).valign("middle");
let summary = marquee(notification.summary).size(8, 12, 16, 20);
let body = marquee(notification.body).size(8, 8, 12, 16);
if panel.lines >= 8 && notification.body.len() > 24 { body = text(notification.body).size(8, 8, 12, 16).wrap(); }

let page = if panel.cells && panel.lines > 1 {
    column([row([sign, summary]), if panel.lines > 2 { text(notification.body).wrap() } else { body }])
} else if panel.lines < 8 {
    row([sign, column([summary, body]).spread()]).gap(by_size(3, 5))
} else {
    column([row([sign, summary]).gap(5), divider(), body]).gap(3).spread()
};
page.indicator("message").on_change(notification.count)
