// Pops up for each desktop notification.
row([
    icon("envelope").valign("middle"),
    column([marquee(notification.summary), marquee(notification.body)]),
]).gap(3).indicator("message").on_change(notification.count)
