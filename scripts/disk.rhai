// Free space, and how busy the disks are.
let space = row([icon("disk"), bar(disk.load).height(7), text(bytes(disk.free) + " free")]).gap(3).height(8);
let reads = text("R " + bytes(disk.read));
let writes = text("W " + bytes(disk.write));

if panel.segments {
    column([marquee(bytes(disk.free) + " free"), reads, writes]).level("disk", disk.load)
} else {
    column([space, row([reads, spacer(), writes])])
}
