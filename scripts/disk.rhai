// Free space, and how busy the disks are.
let free = bytes(disk.free) + " free";
let reads = text("R " + bytes(disk.read)).size(by_size(8, 8, 12));
let writes = text("W " + bytes(disk.write)).size(by_size(8, 8, 12));
if panel.segments { return column([marquee(free), reads, writes]).level("disk", disk.load); }

let traffic = row([reads, spacer(), writes]);
if panel.lines < 4 {
    return column([row([icon("disk"), bar(disk.load).height(7), text(free)]).gap(3).height(8), traffic]);
}
column([
    row([icon("disk").size(by_size(8, 8, 16)).valign("middle"), text(free).size(by_size(8, 12, 20)).align("right")]),
    bar(disk.load).height(by_size(7, 7, 14)),
    traffic,
]).gap(by_size(0, 2, 6)).valign("middle")
