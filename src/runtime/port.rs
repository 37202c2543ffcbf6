//! Keeping one panel open and up to date, whatever happens to it.

use std::collections::HashSet;
use std::os::fd::BorrowedFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use vfdash_core::{Frame, Panel, PanelError, Rest};
use vfdash_drivers::transport::WireLog;
use vfdash_drivers::{Error, Model, Start};

use super::Event;
use super::waiter::Postbox;
use crate::project::panel_kind::{
    self, Address, Device, Emulated, PanelKind, tapped, why_detached,
};

const FIRST_RETRY: Duration = Duration::from_millis(250);
/// A USB panel announces itself in `/dev`; a path elsewhere has to be tried.
const LONGEST_RETRY_BY_ID: Duration = Duration::from_secs(60);
const LONGEST_RETRY_BY_PATH: Duration = Duration::from_secs(4);

/// All that is asked of a port. A newer frame replaces an older one, so nothing queues.
#[derive(Default)]
pub struct Orders {
    pub frame: Option<Frame>,
    pub retry: bool,
    pub refresh: bool,
    pub has_input: bool,
    /// The sender is dropped once the panel rests.
    pub rest: Option<(Rest, Sender<()>)>,
    pub wake: bool,
    /// With `rest`: closes the device for good, and says why in the wire log.
    pub exit: Option<&'static str>,
}

#[derive(Clone, Default)]
pub struct Health {
    /// `None` while it works.
    pub fault: Option<String>,
    pub has_worked: bool,
    /// Whether waiting cannot help.
    pub is_refused: bool,
}

/// The device nodes that are open, so that two panels of one kind take one each.
pub type Claims = Arc<Mutex<HashSet<PathBuf>>>;

pub struct Port {
    device: Device,
    emulated: Option<Emulated>,
    wire: Option<WireLog>,
    claims: Claims,
    postbox: Postbox<Event>,
    pub health: Arc<Mutex<Health>>,
    panel: Option<Box<dyn Panel>>,
    node: Option<PathBuf>,
    frame: Option<Frame>,
    is_sent: bool,
    is_resting: bool,
    has_exited: bool,
    start: Start,
    retry_at: Instant,
    pause: Duration,
}

impl Port {
    /// Makes the first attempt to open it. Nothing is written before the first frame.
    pub fn new(
        device: Device,
        emulated: Option<Emulated>,
        wire: Option<WireLog>,
        claims: Claims,
        postbox: Postbox<Event>,
    ) -> Self {
        let (health, panel, node, frame, is_sent, is_resting) = Default::default();
        let (retry_at, pause, start) = (Instant::now(), FIRST_RETRY, Start::Fresh);
        let mut port = Self {
            device,
            emulated,
            wire,
            claims,
            postbox,
            health,
            panel,
            node,
            frame,
            is_sent,
            is_resting,
            has_exited: false,
            start,
            retry_at,
            pause,
        };
        port.obey(Orders::default());
        port
    }

    pub fn input(&self) -> Option<BorrowedFd<'_>> {
        self.panel.as_ref()?.input()
    }

    /// When it wants to be called again even without orders.
    pub fn due(&self) -> Option<Instant> {
        (self.panel.is_none() && !self.is_resting).then_some(self.retry_at)
    }

    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    pub fn obey(&mut self, mut orders: Orders) {
        if self.has_exited {
            return;
        }
        // Kept until the device is closed, so that whoever waits can open it next.
        let _until_done = orders.rest.as_ref().map(|(_, done)| done.clone());
        self.has_exited = orders.exit.is_some();
        orders.wake &= !self.has_exited;
        let outcome = catch_unwind(AssertUnwindSafe(|| self.carry_out(orders)));
        if let Err(error) = outcome.unwrap_or_else(|_| Err("its driver panicked".into())) {
            self.fail(&error);
        }
        if self.has_exited {
            self.close();
        }
    }

    fn carry_out(&mut self, orders: Orders) -> Result<(), PanelError> {
        if orders.frame.is_some() {
            (self.frame, self.is_sent) = (orders.frame, false);
        }
        if let Some((rest, _)) = orders.rest {
            self.is_resting = true;
            self.wire
                .iter()
                .for_each(|wire| wire.comment(orders.exit.unwrap_or("sleep")));
            self.panel
                .as_mut()
                .map_or(Ok(()), |panel| panel.rest(&rest))?;
        }
        if orders.wake {
            // It may have lost its power, and be another node by now.
            self.close();
            self.is_resting = false;
        }
        if let Some(panel) = self
            .panel
            .as_mut()
            .filter(|_| orders.has_input || orders.retry)
        {
            panel
                .poll()?
                .into_iter()
                .for_each(|key| self.postbox.post(Event::Key(key)));
        }
        if self
            .due()
            .is_some_and(|due| orders.retry || orders.wake || due <= Instant::now())
        {
            (self.panel, self.is_sent) = (Some(self.open()?), false);
        }
        let (Some(panel), Some(frame), false) = (&mut self.panel, &self.frame, self.is_resting)
        else {
            return Ok(());
        };
        if orders.refresh {
            panel.forget();
        }
        if orders.refresh || !std::mem::replace(&mut self.is_sent, true) {
            panel.show(frame)?;
            self.pause = FIRST_RETRY;
            self.note_health(None, false);
        }
        Ok(())
    }

    fn open(&mut self) -> Result<Box<dyn Panel>, PanelError> {
        let Device {
            kind,
            address,
            settings,
        } = self.device.clone();
        let path = if let Address::Path(path) = address {
            Some(path)
        } else {
            None
        };
        match (&self.emulated, kind) {
            (Some(emulated), _) => emulated.drive(&settings, self.wire.as_ref()),
            (None, PanelKind::Added(_, open)) => open(path.as_deref()),
            (None, PanelKind::BuiltIn(model)) => Ok(model.drive(
                tapped(self.connect(model, path)?, self.wire.as_ref()),
                &settings,
                self.start,
            )?),
        }
    }

    fn connect(
        &mut self,
        model: &Model,
        path: Option<PathBuf>,
    ) -> Result<Box<dyn vfdash_drivers::Link>, PanelError> {
        let mut claims = self.claims.lock().unwrap_or_else(PoisonError::into_inner);
        let free = || {
            model
                .find()
                .into_iter()
                .filter(|node| !claims.contains(node))
                .collect()
        };
        let nodes = path.map_or_else(free, |path| vec![path]);
        let detached = if nodes.is_empty() {
            why_detached(model)
        } else {
            None
        };
        let why = detached
            .unwrap_or_else(|| format!("no {} was found on USB; waiting for one", model.title));
        let mut outcome = Err(why.into());
        for node in nodes {
            outcome = panel_kind::connect(model, &node, &self.device.settings).map_err(Into::into);
            if outcome.is_ok() {
                claims.insert(node.clone());
                self.node = Some(node);
                break;
            }
        }
        outcome
    }

    fn close(&mut self) {
        // The panic hook has reported it, and the device is closed either way.
        let _ = catch_unwind(AssertUnwindSafe(|| self.panel = None));
        if let Some(node) = self.node.take() {
            self.claims
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .remove(&node);
        }
    }

    fn fail(&mut self, error: &PanelError) {
        let was_open = self.panel.is_some();
        self.close();
        if was_open {
            self.start = Start::AfterFault;
        }

        let longest = if self.device.address == Address::Anywhere {
            LONGEST_RETRY_BY_ID
        } else {
            LONGEST_RETRY_BY_PATH
        };
        (self.retry_at, self.pause) = (Instant::now() + self.pause, (self.pause * 2).min(longest));
        let is_refused = matches!(
            error.downcast_ref(),
            Some(Error::Busy { .. } | Error::WrongKind { .. } | Error::Invalid(_))
        );
        self.note_health(
            Some(if was_open {
                format!("lost: {error}")
            } else {
                error.to_string()
            }),
            is_refused,
        );
    }

    /// Logs a change of state, and nothing else.
    fn note_health(&self, fault: Option<String>, is_refused: bool) {
        let mut health = self.health.lock().unwrap_or_else(PoisonError::into_inner);
        match (&fault, &self.node) {
            (Some(fault), _) if health.fault.as_ref() != Some(fault) => {
                log::error!("{}: {fault}", self.device)
            }
            (None, _) if health.has_worked && health.fault.is_none() => return,
            (None, Some(node)) => log::info!(
                "{}: connected at {}",
                self.device.kind.name(),
                node.display()
            ),
            (None, None) => log::debug!("{}: connected", self.device),
            _ => {}
        }
        *health = Health {
            has_worked: health.has_worked || fault.is_none(),
            fault,
            is_refused,
        };
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.close();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::runtime::waiter::Waiter;

    static FRAMES: AtomicUsize = AtomicUsize::new(0);

    struct PanicsOnce;

    impl Panel for PanicsOnce {
        fn show(&mut self, _: &Frame) -> Result<(), PanelError> {
            assert!(FRAMES.fetch_add(1, Ordering::Relaxed) > 0, "as planned");
            Ok(())
        }
    }

    #[test]
    fn a_driver_that_panics_is_reported_and_opened_again() {
        let info = vfdash_drivers::models()[0].info();
        let frame = Some(Frame::blank(&info));
        let kind = PanelKind::Added(info, Arc::new(|_| Ok(Box::new(PanicsOnce))));
        let device = Device {
            kind,
            address: Address::Anywhere,
            settings: Default::default(),
        };
        let mut port = Port::new(
            device,
            None,
            None,
            Claims::default(),
            Waiter::new().unwrap().postbox().0,
        );
        port.obey(Orders {
            frame,
            ..Orders::default()
        });
        assert_eq!(
            port.health.lock().unwrap().fault.as_deref(),
            Some("lost: its driver panicked")
        );
        port.obey(Orders {
            retry: true,
            ..Orders::default()
        });
        assert_eq!(
            (
                port.health.lock().unwrap().fault.take(),
                FRAMES.load(Ordering::Relaxed)
            ),
            (None, 2)
        );
    }
}
