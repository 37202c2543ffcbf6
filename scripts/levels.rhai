// A stereo level meter.
if media.status != "playing" && options.always != true { return; }

fn meter(name, level) {
    row([text(name).width(6), bar(level).style("blocks").height(7)]).height(8)
}

let meters = [meter("L", spectrum.left), meter("R", spectrum.right)];
(if panel.segments { row(meters) } else { column(meters) }).priority("foreground")
