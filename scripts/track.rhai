// Title above artist, also while paused.
if media.status == "stopped" { return; }

let sign = icon(if media.status == "playing" { "play" } else { "pause" }).size(by_size(8, 16, 16)).valign("middle");
let size = by_size(8, 12, 16);
let position = text(duration(media.position)).size(size);
column([
    row([if !panel.segments { sign }, marquee(media.title).size(by_size(8, 16, 26))]).gap(by_size(2, 4)),
    row([marquee(media.artist).size(size), if !panel.segments { position }]).gap(4),
    if panel.lines >= 8 { bar(media.progress).height(7) },
]).gap(by_size(0, 1, 4)).valign("middle").level("disc", media.progress).priority("foreground")
