// Title above artist, also while paused.
if media.status == "stopped" { return; }

let sign = if media.status == "playing" { "play" } else { "pause" };
column([
    row([if !panel.segments { icon(sign) }, marquee(media.title)]),
    row([marquee(media.artist), if !panel.segments { text(duration(media.position)) }]).gap(4),
]).level("disc", media.progress).priority("foreground")
