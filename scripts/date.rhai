// The day and the date, in your language.
if panel.segments { return column([marquee(date("%A")), marquee(date("%-d %b"))]); }

let size = by_size(8, 12, if panel.width < 192 { 12 } else { 26 });
row([
    digits(time.day),
    column([text(time.day_name).size(size).ellipsis(), text(date("%Ob %Y")).size(size)]).valign("middle"),
]).gap(by_size(5, 7)).align("center")
