// Pops up for each desktop notification.
let sign = icon(by_size("envelope", "bell")).size(8, 16).valign("middle");
let summary = marquee(notification.summary).size(8, 12, 16, 20);
let page = if panel.lines < 8 {
    row([sign, column([summary, marquee(notification.body)]).spread()]).gap(by_size(3, 5))
} else {
    column([row([sign, summary]).gap(5), divider(), text(notification.body).size(12, 12, 12, 16).wrap()]).gap(3)
};
page.indicator("message").on_change(notification.count)
