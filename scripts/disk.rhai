// Free space, and how busy the disks are.
let free = bytes(disk.free) + " free";
let reads = text("R " + bytes(disk.read)).size(8, 8, 12, 16);
let writes = text("W " + bytes(disk.write)).size(8, 8, 12, 16);
if panel.segments { return column([marquee(free), reads, writes]).level("disk", disk.load); }

let sign = icon("disk").size(8, 8, 16).valign("middle");
let used = bar(disk.load).height(by_size(7, 7, 14));
let traffic = row([reads, writes.align("right")]);
if panel.lines < 4 { return column([row([icon("disk"), used, text(free)]).gap(3).height(8), traffic]); }
column([row([sign, text(free).size(8, 12, 20).align("right")]), used, traffic]).spread()
