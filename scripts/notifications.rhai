// Pops up for each desktop notification.
let sign = icon("envelope").size(by_size(8, 16)).valign("middle");
let summary = marquee(notification.summary).size(by_size(8, 12, 16));
let page = if panel.lines < 8 {
    row([sign, column([summary, marquee(notification.body)]).gap(by_size(0, 2)).valign("middle")]).gap(by_size(3, 5))
} else {
    column([row([sign, summary]).gap(5), divider(), text(notification.body).size(12).wrap()]).gap(3)
};
page.indicator("message").on_change(notification.count)
