// A spectrum analyser. Sound is recorded only while it is on show.
if media.status != "playing" && options.always != true { return; }

bars(spectrum.bands, spectrum.peaks).priority("foreground")
