// The track and its progress, for as long as something plays.
if media.status != "playing" { return; }

now_playing()
    .level("disc", media.progress)
    .priority("foreground")
