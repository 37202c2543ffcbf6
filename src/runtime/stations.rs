//! The panels in use, kept in step with the config and with what is plugged in.

use std::fs::File;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Context;
use vfdash_core::{Now, Rest, StageId, earliest};
use vfdash_drivers::transport::WireLog;
use vfdash_drivers::{Settings, mdm166a, models};

use super::farewell::RestPlan;
use super::lane::Lane;
use super::port::{Claims, Health, Orders, Port};
use super::waiter::{Postbox, Waiter};
use super::{Choices, Event};
use crate::config::{Farewell, PanelConfig, Programme};
use crate::preview::terminal;
use crate::project::panel_kind::{Address, Device, Emulated, PanelKind, count_on_usb};
use crate::restart;
use crate::session::Session;

/// Time for udev to set a new node's permissions.
const REPLUG_SETTLE: Duration = Duration::from_millis(200);
/// How long exit and sleep wait for a panel; logind itself waits five seconds.
const PATIENCE: Duration = Duration::from_secs(4);
/// The same for the watchdog, whose user has waited already.
const RESCUE_TIMEOUT: Duration = Duration::from_secs(2);

struct Station {
    device: Device,
    stage: StageId,
    lane: Lane,
    health: Arc<Mutex<Health>>,
    emulated: Option<Emulated>,
}

impl Station {
    fn health(&self) -> Health {
        self.health
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    fn rest_plan(&self, farewell: &Farewell, session: &Session) -> RestPlan {
        RestPlan::new(farewell, self.device.kind.info(), self.stage, session)
    }

    fn is_real(&self) -> bool {
        self.emulated.is_none()
    }
}

pub struct Stations {
    all: Vec<Station>,
    typed_devices: Vec<Device>,
    typed_programme: Programme,
    wire: Option<PathBuf>,
    wires_opened: usize,
    claims: Claims,
    postbox: Postbox<Event>,
    started: Instant,

    replug_due: Option<Duration>,
    refreshed_at: Duration,
}

impl Stations {
    pub fn new(choices: &Choices, postbox: Postbox<Event>, started: Instant) -> Self {
        Self {
            all: Vec::new(),
            typed_devices: choices.devices.clone(),
            typed_programme: choices.programme.clone(),
            wire: choices.wire.clone(),
            wires_opened: 0,
            claims: Claims::default(),
            postbox,
            started,

            replug_due: None,
            refreshed_at: Duration::ZERO,
        }
    }

    /// Those on the command line, else those in the config, else those that are found.
    fn wanted(&self, configured: &[PanelConfig]) -> Vec<PanelConfig> {
        let typed = self.typed_devices.iter().map(|device| {
            let alike = || {
                configured
                    .iter()
                    .filter(|panel| panel.device.kind == device.kind)
            };
            let own = alike()
                .find(|panel| panel.device.address == device.address)
                .or(alike().next())
                .cloned();
            let (settings, programme) = own
                .map(|panel| (panel.device.settings, panel.programme))
                .unwrap_or_default();
            PanelConfig {
                device: Device {
                    settings,
                    ..device.clone()
                },
                programme,
            }
        });
        let chosen: Vec<_> = if self.typed_devices.is_empty() {
            configured.into()
        } else {
            typed.collect()
        };
        if !chosen.is_empty() {
            return chosen;
        }
        let device = |model, address| Device {
            kind: PanelKind::BuiltIn(model),
            address,
            settings: Settings::default(),
        };
        // One that is unplugged keeps its station, to come back to.
        let mut found = Vec::new();
        for &model in models() {
            let usb = device(model, Address::Anywhere);
            let count = count_on_usb(model).max(
                self.all
                    .iter()
                    .filter(|station| station.device == usb)
                    .count(),
            );
            found.extend(std::iter::repeat_n(usb, count));
        }
        if found.is_empty() {
            if self.all.is_empty() {
                log::info!("no panel was found, so an MDM166A is emulated until one is plugged in");
            }
            found.push(device(&mdm166a::MODEL, Address::Virtual));
        }
        found
            .into_iter()
            .map(|device| PanelConfig {
                device,
                programme: Programme::default(),
            })
            .collect()
    }

    pub fn reconcile(&mut self, session: &mut Session) -> anyhow::Result<()> {
        let wanted = self.wanted(&session.project.config.panels);
        let mut old = std::mem::take(&mut self.all);
        let mut take = |device: &Device| {
            Some(old.remove(old.iter().position(|station| station.device == *device)?))
        };
        let kept: Vec<_> = wanted.iter().map(|panel| take(&panel.device)).collect();
        // First, because a new station may be the same device with other settings.
        put_to_rest(&old, session, &Farewell::Blank, Some("exit"));
        old.into_iter()
            .for_each(|station| session.unseat(station.stage));

        let shares_loop = wanted.len() > 1;
        let mut outcome = Ok(());
        for (panel, kept) in wanted.into_iter().zip(kept) {
            match kept.map_or_else(|| self.open(panel.device, session), Ok) {
                Ok(mut station) => {
                    if shares_loop && station.is_real() {
                        station.lane = station.lane.onto_thread()?;
                    }
                    session.set_programme(station.stage, self.typed_programme.or(&panel.programme));
                    self.all.push(station);
                }
                Err(error) => outcome = Err(error),
            }
        }
        outcome
    }

    fn open(&mut self, device: Device, session: &mut Session) -> anyhow::Result<Station> {
        let emulated =
            (device.address == Address::Virtual).then(|| device.kind.emulate(&device.settings));
        let emulated = emulated.transpose().map_err(anyhow::Error::from_boxed)?;
        let port = Port::new(
            device.clone(),
            emulated.clone(),
            self.next_wire()?,
            self.claims.clone(),
            self.postbox.clone(),
        );
        let (stage, health) = (session.seat(device.kind.info()), port.health.clone());
        Ok(Station {
            device,
            stage,
            lane: Lane::in_loop(port),
            health,
            emulated,
        })
    }

    /// The named file for the first panel; then that name with `.2`, `.3` and so on.
    fn next_wire(&mut self) -> anyhow::Result<Option<WireLog>> {
        let Some(mut path) = self.wire.clone() else {
            return Ok(None);
        };
        self.wires_opened += 1;
        if self.wires_opened > 1 {
            path.as_mut_os_string()
                .push(format!(".{}", self.wires_opened));
        }
        let is_restart = restart::inherited().is_some();
        let file = File::options()
            .create(true)
            .write(true)
            .append(is_restart)
            .truncate(!is_restart)
            .open(&path);
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        let started = self.started;
        Ok(Some(WireLog::new(file, move || started.elapsed())))
    }

    /// Sleeps until the uptime `deadline` at the latest, and takes what the panels have sent.
    pub fn wait(&self, waiter: &Waiter, deadline: Option<Duration>) {
        let ports = self
            .all
            .iter()
            .filter_map(|station| station.lane.port_in_loop());
        let mut listening: Vec<_> = ports.filter(|port| port.input().is_some()).collect();
        let ready = waiter.wait(listening.iter().filter_map(|port| port.input()), deadline);
        for (port, is_ready) in listening.iter_mut().zip(ready) {
            if is_ready {
                port.obey(Orders {
                    has_input: true,
                    ..Orders::default()
                });
            }
        }
    }

    /// A function that puts today's panels to rest from another thread, for good.
    pub fn rescue(&self, session: &Session) -> impl Fn() + Send + Sync + use<> {
        let on_exit = &session.project.config.on_exit;
        let plan = |station: &Station| (station.lane.clone(), station.rest_plan(on_exit, session));
        let plans: Vec<_> = self.all.iter().map(plan).collect();
        move || {
            let (done, all_done) = channel();
            for (lane, plan) in &plans {
                let (lane, rest, done) = (lane.clone(), plan.rest(), done.clone());
                // Each on a thread, since the loop may be stuck in one of them.
                let _ = std::thread::Builder::new()
                    .spawn(move || order_rest(&lane, rest, done, Some("stuck")));
            }
            drop(done);
            let _ = all_done.recv_timeout(RESCUE_TIMEOUT);
        }
    }

    pub fn note_replug(&mut self, uptime: Duration) {
        self.replug_due.get_or_insert(uptime + REPLUG_SETTLE);
    }

    /// Whether devices have come or gone.
    pub fn take_replug(&mut self, uptime: Duration) -> bool {
        let is_due = self.replug_due.take_if(|due| *due <= uptime).is_some();
        self.all
            .iter_mut()
            .filter(|_| is_due)
            .for_each(|station| station.lane.order(|orders| orders.retry = true));
        is_due
    }

    /// Hands out the new frames, and returns the uptime at which there is more to do.
    pub fn send(&mut self, session: &mut Session, now: Now) -> Option<Duration> {
        let period = session.project.config.refresh;
        let refresh = period.is_some_and(|it| {
            next_refresh(self.refreshed_at, it, now) <= now.uptime + Duration::from_millis(1)
        });
        if refresh {
            self.refreshed_at = now.uptime;
        }
        let mut deadline = earliest(
            self.replug_due,
            period.map(|period| next_refresh(self.refreshed_at, period, now)),
        );
        for Station { stage, lane, .. } in &mut self.all {
            let frame = session
                .dashboard
                .stage(*stage)
                .and_then(|stage| stage.take_frame().cloned());
            if frame.is_some() || refresh || lane.due().is_some() {
                lane.order(|orders| {
                    (orders.frame, orders.refresh) =
                        (frame.or(orders.frame.take()), orders.refresh || refresh)
                });
            }
            deadline = earliest(
                deadline,
                lane.due()
                    .map(|due| due.saturating_duration_since(self.started)),
            );
        }
        deadline
    }

    pub fn rest(&mut self, session: &Session, farewell: &Farewell) {
        put_to_rest(&self.all, session, farewell, None);
    }

    pub fn wake(&mut self) {
        self.all
            .iter_mut()
            .for_each(|station| station.lane.order(|orders| orders.wake = true));
    }

    pub fn close(&mut self, session: &Session, farewell: &Farewell) {
        put_to_rest(
            &std::mem::take(&mut self.all),
            session,
            farewell,
            Some("exit"),
        );
    }

    pub fn preview(&self, session: &Session) -> String {
        let lines = |station: &Station| {
            let (glass, theme) = (
                station.emulated.as_ref()?.glass(),
                session.theme(Some(station.stage)),
            );
            Some(terminal::terminal_lines(
                &glass,
                &station.device.kind.faceplate(),
                &theme,
                crate::log::status_area::columns(),
            ))
        };
        self.all.iter().filter_map(lines).collect()
    }

    pub fn have_keys(&self) -> bool {
        self.all
            .iter()
            .filter_map(|station| station.device.kind.model())
            .any(|model| !(model.keys)().is_empty())
    }

    pub fn all_refused(&self) -> bool {
        self.all.iter().all(|station| station.health().is_refused)
    }

    pub fn never_reached(&self) -> Vec<String> {
        let failed = self.all.iter().filter(|station| {
            matches!(
                station.health(),
                Health {
                    has_worked: false,
                    fault: Some(_),
                    ..
                }
            )
        });
        failed.map(|station| station.device.to_string()).collect()
    }

    /// Each panel with its stage, and what is wrong with it.
    pub fn states(&self) -> impl Iterator<Item = (&Device, StageId, Option<String>)> {
        self.all
            .iter()
            .map(|station| (&station.device, station.stage, station.health().fault))
    }
}

/// Returns when all have done so, or after [`PATIENCE`].
fn put_to_rest(
    stations: &[Station],
    session: &Session,
    farewell: &Farewell,
    exit: Option<&'static str>,
) {
    let (done, all_done) = channel();
    for station in stations {
        order_rest(
            &station.lane,
            station.rest_plan(farewell, session).rest(),
            done.clone(),
            exit,
        );
    }
    drop(done);
    // Nothing is ever sent: it ends when the last sender is dropped.
    let _ = all_done.recv_timeout(PATIENCE);
}

fn order_rest(lane: &Lane, rest: Rest, done: Sender<()>, exit: Option<&'static str>) {
    lane.order(|orders| {
        orders.rest = Some((rest, done));
        orders.exit = exit.or(orders.exit);
        orders.wake = false;
    });
}

/// A panel can lose its memory unseen. Redrawing on the minute shares the clock's wake-up.
fn next_refresh(last: Duration, period: Duration, now: Now) -> Duration {
    let then = Now {
        uptime: last,
        wall: now.wall.saturating_sub(now.uptime.saturating_sub(last)),
    };
    // Not right after the start; and a timer that was a little early has still served its minute.
    let least = if last.is_zero() {
        period / 3
    } else {
        Duration::from_millis(5)
    };
    then.after(least)
        .next_multiple(period)
        .min(last + period + Duration::from_millis(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refreshes_fall_into_step_with_the_minute_whenever_the_start_was() {
        let minute = Duration::from_secs(60);
        for second in 0..60 {
            let start = Now {
                uptime: Duration::ZERO,
                wall: Duration::from_secs(6000 + second),
            };
            let next = |&last: &Duration| Some(next_refresh(last, minute, start.after(last)));
            let times: Vec<_> = std::iter::successors(Some(start.uptime), next)
                .take(4)
                .collect();
            assert!(
                times
                    .windows(2)
                    .all(|pair| (pair[1] - pair[0]).as_secs() <= 60),
                "{times:?}"
            );
            assert_eq!(
                (
                    start.after(times[2]).wall.as_secs() % 60,
                    times[3] - times[2]
                ),
                (0, minute),
                "{times:?}"
            );
        }
    }
}
