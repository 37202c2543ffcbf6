// Pops up when the volume changes.
volume_bar().on_change([volume.level, volume.muted])
