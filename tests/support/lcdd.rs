//! The real LCDd, with a display that a test can see.

use std::fs::File;
use std::io::Read;
use std::process::Command;
use std::sync::Arc;

use parking_lot::Mutex;
use vfdash::drivers::hd44780::{Hd44780Emulator, Hd44780Options};
use vfdash::drivers::{Emulator, Glass};

use super::lcd_client::{LcdprocTestClient, free_port};
use super::observed_panel::ObservedPanel;
use super::paths::find_program;
use super::process::BackgroundProcess;
use super::serial_panel::open_pty;
use super::test_env::TestEnv;

pub struct RealLcdd {
    pub process: BackgroundProcess,
    pub port: u16,
}

impl RealLcdd {
    /// `options` are the lines of the driver's section. It returns when LCDd answers.
    pub fn start(env: &TestEnv, driver: &str, options: &str) -> Self {
        Self::start_with(env, free_port(), driver, options, |_| {})
    }

    pub fn start_with(
        env: &TestEnv,
        port: u16,
        driver: &str,
        options: &str,
        adjust: impl FnOnce(&mut Command),
    ) -> Self {
        let config = format!(
            "[server]\nDriverPath=/usr/lib/{}-linux-gnu/lcdproc/\nDriver={driver}\n\
             Bind=127.0.0.1\nPort={port}\nReportToSyslog=no\nServerScreen=no\nHeartbeat=off\n\
             [menu]\nMenuKey=Menu\n[{driver}]\n{options}\n",
            std::env::consts::ARCH
        );
        let config_path = env.write("LCDd.conf", config);
        let program = find_program("LCDd").unwrap();
        // Without stdbuf, the `text` driver's frames would wait in a buffer.
        let arguments = ["-oL", program.to_str().unwrap(), "-f", "-c", &config_path];
        let mut command = env.command("stdbuf", &arguments);
        adjust(&mut command);
        let process = env.spawn(&mut command);
        drop(LcdprocTestClient::greeted(port));
        Self { process, port }
    }

    /// The last whole frame of the `text` driver, without the spaces at the ends of its rows.
    pub fn printed_rows(&self) -> Vec<String> {
        let printed = self.process.stdout();
        let mut rows = Vec::new();
        for line in printed
            .lines()
            .rev()
            .skip_while(|line| !line.ends_with("-+"))
            .skip(1)
        {
            match line.strip_prefix('|') {
                Some(row) => rows.insert(0, row[..row.len() - 1].trim_end().into()),
                // That was the top of a frame that is not finished.
                None if rows.is_empty() => {}
                None => break,
            }
        }
        rows
    }
}

/// LCDd's `hd44780` driver on a pty, whose bytes go to the emulator.
pub struct LcddOnHd44780 {
    pub lcdd: RealLcdd,
    options: Hd44780Options,
    received: Arc<Mutex<Vec<u8>>>,
    /// Keeps the pty open until LCDd has it.
    _terminal: File,
}

impl LcddOnHd44780 {
    pub fn start(env: &TestEnv, columns: u32, rows: u32) -> Self {
        let (mut pty, path) = open_pty();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let terminal = rustix::fs::open(&path, flags, rustix::fs::Mode::empty()).unwrap();
        let received = Arc::new(Mutex::new(Vec::new()));
        let collected = received.clone();
        std::thread::spawn(move || {
            let mut bytes = [0; 1024];
            while let Ok(count @ 1..) = pty.read(&mut bytes) {
                collected.lock().extend(&bytes[..count]);
            }
        });
        let options = format!(
            "ConnectionType=lcdserializer\nDevice={}\nSize={columns}x{rows}",
            path.display()
        );
        Self {
            lcdd: RealLcdd::start(env, "hd44780", &options),
            options: Hd44780Options::default().with_size(columns, rows).unwrap(),
            received,
            _terminal: terminal.into(),
        }
    }

    /// The same instructions and data, as the I2C messages for a PCF8574.
    pub fn messages(&self) -> Vec<Vec<u8>> {
        const BEFORE_INSTRUCTION: u8 = 0xFE;
        const EIGHT_BIT_SET_UP: u8 = 0x38;
        let pulse = |pins: u8| [pins | 0x08, pins | 0x0C, pins | 0x08];
        let both_nibbles = |byte: u8, register: u8| {
            [byte & 0xF0, byte << 4]
                .map(|nibble| pulse(nibble | register))
                .concat()
        };

        let mut messages = vec![pulse(0x20).to_vec()];
        let received = self.received.lock();
        let mut bytes = received.iter().copied();
        while let Some(byte) = bytes.next() {
            if byte != BEFORE_INSTRUCTION {
                messages.push(both_nibbles(byte, 1));
            } else if let Some(instruction) = bytes.next() {
                // The serial adapter has all eight data lines, and the PCF8574 four.
                let instruction = if instruction == EIGHT_BIT_SET_UP {
                    0x28
                } else {
                    instruction
                };
                messages.push(both_nibbles(instruction, 0));
            }
        }
        messages
    }
}

impl ObservedPanel for LcddOnHd44780 {
    fn kind(&self) -> &str {
        "hd44780"
    }

    fn glass(&mut self) -> Glass {
        let mut emulator = Hd44780Emulator::new(self.options);
        emulator.accept_other_drivers();
        for message in self.messages() {
            emulator.feed(&message).unwrap();
        }
        emulator.glass()
    }
}
