// A stereo level meter.
if media.status != "playing" && options.always != true { return; }

fn meter(name, level) {
    let label = text(name).size(8, 12, 20).width(by_size(6, 9, 16)).valign("middle");
    row([label, bar(level).style("blocks").height(by_size(7, 12, 24))]).height(by_size(8, 12, 24))
}

let meters = [meter("L", spectrum.left), meter("R", spectrum.right)];
(if panel.segments { row(meters) } else { column(meters).spread() }).priority("foreground")
