// The day and the date, in your language.
if panel.segments { return column([marquee(date("%A")), marquee(date("%-d %b"))]); }
if panel.cells && panel.lines < 4 {
    return column([time.day_name, date("%-d %b %Y")].map(|line| marquee(line).align("center")));
}
if panel.cells {
    let words = column([marquee(time.day_name), marquee(date("%OB")), text(time.year)]);
    return row([digits(time.day).valign("middle"), words]).gap(0, 2);
}

let lines = [time.day_name, date("%Ob %Y")].map(|line| text(line).size(8, 12, 12, 26).ellipsis());
row([digits(time.day).size(16, 32, 50, 64), column(lines).valign("middle")]).gap(by_size(5, 7)).align("center")
