use std::time::{Duration, Instant};

use pulseaudio::protocol::{self, Command, SinkInfo, SubscriptionMask};
use vfdash_core::Kind::{List, Number};
use vfdash_core::{Field, Source, Update, Value};

use super::analyser::{Analyser, BANDS, HOP, Levels, RATE, edge};
use super::server::{Ended, Server, stay_connected};
use crate::worker::{Leash, Worker};

const FIELDS: &[crate::Declaration] = &[
    (
        "spectrum.bands",
        List,
        "24 bands from 40 Hz to 16 kHz, each from 0 (-60 dB) to 1. Recorded only while on screen.",
    ),
    ("spectrum.peaks", List, "The falling peak of each band."),
    (
        "spectrum.left",
        Number,
        "The level of the left channel, on the same scale.",
    ),
    ("spectrum.right", Number, "That of the right."),
    (
        "spectrum.edges",
        List,
        "The 25 edges of the bands, in hertz.",
    ),
];
const HOP_BYTES: usize = HOP * 4;
/// The pictures of silence after which recording ends: at the start, and after any sound.
const FIRST_SILENCE: u32 = 2;
const LATER_SILENCE: u32 = 25;
/// How often to listen in on a program that plays nothing but silence.
const PROBE: Duration = Duration::from_secs(2);

/// The source of `spectrum`.
#[derive(Default)]
pub struct Spectrum(Option<Worker<Levels>>);

impl Source for Spectrum {
    fn fields(&self) -> Vec<Field> {
        crate::fields(FIELDS)
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        if !FIELDS[..4].iter().any(|field| update.shows(field.0)) {
            self.0 = None;
        } else if self.0.is_none() {
            let events = SubscriptionMask::SINK_INPUT | SubscriptionMask::SERVER;
            let listen =
                move |leash: &_| stay_connected(leash, events, |server| follow(server, leash));
            self.0 = Some(Worker::spawn("spectrum", Some(update.waker()), listen));
        }
        let levels = self
            .0
            .as_ref()
            .map(|worker| *worker.state())
            .unwrap_or_default();
        let height = |height: f32| (f64::from(height) * 100.0).round() / 100.0;
        update.offer("spectrum.bands", || {
            Value::from_iter(levels.bands.map(height))
        });
        update.offer("spectrum.peaks", || {
            Value::from_iter(levels.peaks.map(height))
        });
        update.offer("spectrum.left", || height(levels.channels[0]));
        update.offer("spectrum.right", || height(levels.channels[1]));
        update.offer("spectrum.edges", || {
            (0..=BANDS)
                .map(|band| edge(band).round() as i64)
                .collect::<Value>()
        });
        None
    }

    fn stop(&mut self) {
        self.0 = None;
    }
}

/// A monitor sends silence as diligently as sound, so it is recorded only while something plays.
fn follow(server: &mut Server, leash: &Leash<Levels>) -> Result<(), Ended> {
    loop {
        server.has_news = false;
        let streams: protocol::SinkInputInfoList = server
            .ask(&Command::GetSinkInputInfoList)?
            .unwrap_or_default();
        let sink = server
            .default_sink()?
            .filter(|_| streams.iter().any(|stream| !stream.corked));
        if let Some(sink) = &sink {
            record(server, leash, sink)?;
        }
        let probe = sink.map(|_| Instant::now() + PROBE);
        while !server.has_news && probe.is_none_or(|probe| Instant::now() < probe) {
            server.listen(
                leash,
                probe.map(|probe| probe.saturating_duration_since(Instant::now())),
            )?;
        }
        // Recording itself can cause events.
        leash.sleep(Duration::from_millis(50))?;
    }
}

/// Records until silence, or until another output is the default.
fn record(server: &mut Server, leash: &Leash<Levels>, sink: &SinkInfo) -> Result<(), Ended> {
    let Some::<protocol::CreateRecordStreamReply>(stream) = server.ask(&recording_of(sink))? else {
        return Ok(());
    };
    (server.has_killed_stream, server.sound) = (false, Vec::new());
    let (mut analyser, mut silence_left, mut has_moved) = (Analyser::new(), FIRST_SILENCE, false);
    let mut heard_at = Instant::now();
    while silence_left > 0
        && !has_moved
        && !server.has_killed_stream
        && heard_at.elapsed() < PROBE * 2
    {
        server.listen(leash, Some(PROBE))?;
        while server.sound.len() >= HOP_BYTES {
            let levels = analyser.hear(server.sound.drain(..HOP_BYTES).as_slice());
            silence_left = if levels == Levels::default() {
                silence_left.saturating_sub(1)
            } else {
                LATER_SILENCE
            };
            heard_at = Instant::now();
            show(leash, levels);
        }
        if std::mem::take(&mut server.has_news) {
            has_moved = server
                .default_sink()?
                .is_none_or(|default| default.index != sink.index);
        }
    }
    show(leash, Levels::default());
    server.tell(&Command::DeleteRecordStream(stream.channel))?;
    server.has_news |= has_moved;
    Ok(())
}

fn show(leash: &Leash<Levels>, levels: Levels) {
    if *leash.state() != levels {
        leash.publish(|shown| *shown = levels);
    }
}

fn recording_of(sink: &SinkInfo) -> Command {
    let mut props = protocol::Props::new();
    props.set(protocol::Prop::MediaName, c"Spectrum analyser");
    Command::CreateRecordStream(protocol::RecordStreamParams {
        sample_spec: protocol::SampleSpec {
            format: protocol::SampleFormat::S16Le,
            channels: 2,
            sample_rate: RATE,
        },
        channel_map: protocol::ChannelMap::stereo(),
        source_name: Some(
            sink.monitor_source_name
                .clone()
                .unwrap_or_else(|| c"@DEFAULT_MONITOR@".into()),
        ),
        buffer_attr: protocol::stream::BufferAttr {
            max_length: 8 * HOP_BYTES as u32,
            fragment_size: HOP_BYTES as u32,
            ..Default::default()
        },
        // Moved from an output that has gone, it could end up on a microphone.
        flags: protocol::stream::StreamFlags {
            adjust_latency: true,
            no_move: true,
            ..Default::default()
        },

        props,
        ..Default::default()
    })
}
