// Title above artist, also while paused.
if media.status == "stopped" { return; }

let sign = icon(if media.status == "playing" { "play" } else { "pause" }).size(8, 16).valign("middle");
let position = text(duration(media.position)).size(8, 12, 16);
let has_room = panel.lines >= 8 || (panel.cells && panel.lines >= 4);
column([
    row([if !panel.segments { sign }, marquee(media.title).size(8, 16, 20)]).gap(by_size(2, 5)),
    row([marquee(media.artist).size(8, 12, 16), if !panel.segments { position }]).gap(4),
    if has_room && panel.cells { marquee(media.album) },
    if has_room && media.length != () { bar(media.progress).height(by_size(7, 7)) },
]).spread().level("disc", media.progress).priority("foreground")
