use std::time::{Duration, Instant};

use pulseaudio::protocol::{self, Command, SinkInfo, SubscriptionMask};
use vfdash_core::Kind::{Flag, Number, Text};
use vfdash_core::{Field, Source, Update};

use super::server::{Ended, Server, stay_connected};
use crate::worker::{Leash, Worker};
use crate::{CommandQueue, PlayerCommand};

const FIELDS: &[crate::Declaration] = &[
    (
        "volume.level",
        Number,
        "The default output's volume, or without a sound server the player's. 1 is 100 %.",
    ),
    ("volume.muted", Flag, "Whether it is muted."),
    ("volume.output", Text, "The output's description."),
];
/// The server's number for 100 %.
const FULL: f64 = 65536.0;
/// An event that changes nothing may be about a new default. Asking at once could hide that from other clients.
const DOUBT_AFTER: Duration = Duration::from_secs(1);

/// A command for the default output.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum VolumeCommand {
    /// Adds this much, where 1 is 100 %. It never raises the volume past 100 %.
    Change(f64),
    /// Mutes, or unmutes.
    ToggleMute,
}

#[derive(Clone, PartialEq)]
struct Output {
    level: f64,
    is_muted: bool,
    description: String,
}

#[derive(Default)]
struct Shared {
    output: Option<Output>,
    orders: Vec<VolumeCommand>,
}

/// The source of `volume`.
pub struct Volume {
    orders: CommandQueue<VolumeCommand>,
    player: CommandQueue<PlayerCommand>,
    worker: Option<Worker<Shared>>,
    has_had_server: bool,
}

impl Volume {
    /// A source that carries out `orders`, through `player` if there is no sound server.
    pub fn new(orders: CommandQueue<VolumeCommand>, player: CommandQueue<PlayerCommand>) -> Self {
        Self {
            orders,
            player,
            worker: None,
            has_had_server: false,
        }
    }
}

impl Source for Volume {
    fn fields(&self) -> Vec<Field> {
        crate::fields(FIELDS)
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let worker = self.worker.get_or_insert_with(|| {
            Worker::spawn("volume", Some(update.waker()), |leash| {
                stay_connected(
                    leash,
                    SubscriptionMask::SINK | SubscriptionMask::SERVER,
                    |server| follow(server, leash),
                )
            })
        });
        let (output, orders) = (worker.state().output.clone(), self.orders.take(update));
        self.has_had_server |= output.is_some();
        // While a server restarts, the player's volume would be a false reading.
        let players_level = if self.has_had_server {
            None
        } else {
            update.get("media.volume").number()
        };
        match (&output, players_level, orders.last()) {
            (Some(_), _, Some(_)) => {
                worker.state().orders.extend(orders);
                worker.ring();
            }
            (None, Some(level), Some(&VolumeCommand::Change(step))) => {
                self.player
                    .send(PlayerCommand::SetVolume(changed(level, step)));
            }
            _ => {}
        }
        update.set(
            "volume.level",
            output.as_ref().map(|output| output.level).or(players_level),
        );
        update.set(
            "volume.muted",
            output.as_ref().is_some_and(|output| output.is_muted),
        );
        update.set("volume.output", output.map(|output| output.description));
        None
    }

    fn stop(&mut self) {
        self.orders.close();
        (self.worker, self.has_had_server) = (None, false);
    }
}

fn changed(level: f64, step: f64) -> f64 {
    (level + step).clamp(0.0, level.max(1.0))
}

/// The loudest channel, as the desktops' own sliders show it.
fn level(sink: &SinkInfo) -> f64 {
    f64::from(
        sink.cvolume
            .channels()
            .iter()
            .map(protocol::Volume::as_u32)
            .max()
            .unwrap_or(0),
    ) / FULL
}

fn follow(server: &mut Server, leash: &Leash<Shared>) -> Result<(), Ended> {
    let mut doubt_at = None;
    loop {
        server.has_news = false;
        let sink = server.default_sink()?;
        let output = sink.as_ref().map(|sink| Output {
            level: (level(sink) * 1000.0).round() / 1000.0,
            is_muted: sink.muted,
            description: crate::one_line(
                &sink
                    .description
                    .as_ref()
                    .unwrap_or(&sink.name)
                    .to_string_lossy(),
            ),
        });
        if leash.state().output != output {
            leash.publish(|shared| shared.output = output);
        } else {
            doubt_at = Some(Instant::now() + DOUBT_AFTER);
        }
        while !server.has_news && leash.state().orders.is_empty() {
            if doubt_at.take_if(|at| *at <= Instant::now()).is_some() {
                server.renew_if_misled()?;
            } else {
                server.listen(
                    leash,
                    doubt_at.map(|at| at.saturating_duration_since(Instant::now())),
                )?;
            }
        }
        let orders = std::mem::take(&mut leash.state().orders);
        for order in orders {
            if let Some(sink) = server.default_sink()? {
                server.tell(&command(order, &sink))?;
            }
        }
    }
}

fn command(order: VolumeCommand, sink: &SinkInfo) -> Command {
    let (device_index, device_name) = (Some(sink.index), None);
    match order {
        VolumeCommand::ToggleMute => Command::SetSinkMute(protocol::SetDeviceMuteParams {
            device_index,
            device_name,
            mute: !sink.muted,
        }),
        VolumeCommand::Change(step) => {
            let (old, mut volume) = (level(sink), protocol::ChannelVolume::empty());
            for channel in sink.cvolume.channels() {
                let balance = if old > 0.0 {
                    f64::from(channel.as_u32()) / FULL / old
                } else {
                    1.0
                };
                volume.push(protocol::Volume::from_u32_clamped(
                    (changed(old, step) * balance * FULL).round() as u32,
                ));
            }
            Command::SetSinkVolume(protocol::SetDeviceVolumeParams {
                device_index,
                device_name,
                volume,
            })
        }
    }
}
