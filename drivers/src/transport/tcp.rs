//! A server that drives a panel, over TCP.

use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{IpAddr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::retry_on_intr;

use super::link::Link;
use crate::error::Error;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);
const LOCAL_HOST: &str = "localhost";

/// Where a server is. It is written as `HOST:PORT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TcpAddress {
    host: String,
    port: u16,
}

impl TcpAddress {
    /// Reads `HOST:PORT`, `HOST`, or `PORT` for this machine. With a port, an IPv6 address goes in
    /// square brackets.
    pub fn parse(text: &str, default_port: u16) -> Result<Self, String> {
        let text = text.trim();
        let is_ipv6 = |text: &str| text.trim_matches(['[', ']']).parse::<Ipv6Addr>().is_ok();
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let (host, port) = match text.rsplit_once(':') {
            Some((host, port)) if !is_ipv6(text) => (host, port.parse().ok()),
            None if is_number => (LOCAL_HOST, text.parse().ok()),
            _ => (text, Some(default_port)),
        };
        let is_name_part = |letter: char| letter.is_ascii_alphanumeric() || "-._".contains(letter);
        let is_host = is_ipv6(host) || (!host.is_empty() && host.chars().all(is_name_part));
        match port {
            Some(port @ 1..) if is_host => Ok(Self {
                host: host.trim_matches(['[', ']']).into(),
                port,
            }),
            _ => Err(format!(
                "expected HOST:PORT, such as {LOCAL_HOST}:{default_port}, and not `{text}`"
            )),
        }
    }

    /// Whether it can be told, without a name server, that this leads to a listener on this machine.
    pub fn plainly_leads_to(&self, listener: SocketAddr) -> bool {
        let listening = listener.ip();
        let is_same_host = match self.host.parse::<IpAddr>() {
            Ok(ip) => ip == listening || (ip.is_loopback() && listening.is_unspecified()),
            Err(_) => {
                let is_local = listening.is_loopback() || listening.is_unspecified();
                is_local && self.host.eq_ignore_ascii_case(LOCAL_HOST)
            }
        };
        is_same_host && self.port == listener.port()
    }
}

impl fmt::Display for TcpAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port } = self;
        if host.contains(':') {
            write!(out, "[{host}]:{port}")
        } else {
            write!(out, "{host}:{port}")
        }
    }
}

pub(crate) struct TcpLink {
    stream: TcpStream,
}

impl TcpLink {
    /// `fix` says what to do if nothing is there.
    pub fn open(address: &TcpAddress, fix: &str) -> Result<Self, Error> {
        let unreachable = |cause, fix: &str| Error::Unreachable {
            cause,
            fix: fix.into(),
        };
        let Ok(candidates) = (address.host.as_str(), address.port).to_socket_addrs() else {
            let cause = format!("the host {} was not found", address.host);
            return Err(unreachable(cause, "check its name, and the network"));
        };
        let Some(stream) = candidates
            .into_iter()
            .find_map(|candidate| connect(candidate).ok())
        else {
            return Err(unreachable(format!("nothing answers at {address}"), fix));
        };
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(WRITE_TIMEOUT))?;
        Ok(Self { stream })
    }
}

fn connect(address: SocketAddr) -> io::Result<TcpStream> {
    let stream = TcpStream::connect_timeout(&address, CONNECT_TIMEOUT)?;
    // If the kernel happens to give it the very port that it asks for, a socket reaches itself.
    if stream.local_addr()? == address {
        return Err(ErrorKind::ConnectionRefused.into());
    }
    Ok(stream)
}

impl Link for TcpLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        self.stream.write_all(message)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        let timeout = Timespec::try_from(timeout).map_err(io::Error::other)?;
        let mut descriptors = [PollFd::new(&self.stream, PollFlags::IN)];
        if retry_on_intr(|| poll(&mut descriptors, Some(&timeout)))? == 0 {
            return Ok(Vec::new());
        }
        let mut buffer = [0; 4096];
        match self.stream.read(&mut buffer)? {
            0 => Err(io::Error::other("the server closed the connection")),
            count => Ok(buffer[..count].into()),
        }
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        Some(self.stream.as_fd())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_lack_its_host_or_its_port() {
        for (text, expected) in [
            ("htpc.local:1", "htpc.local:1"),
            ("192.0.2.5", "192.0.2.5:13666"),
            ("23666", "localhost:23666"),
            ("::1", "[::1]:13666"),
            ("[::1]", "[::1]:13666"),
            ("[::1]:7", "[::1]:7"),
        ] {
            assert_eq!(
                TcpAddress::parse(text, 13666).unwrap().to_string(),
                expected
            );
        }
        for text in [
            "",
            ":",
            "a:",
            "a:0",
            "a:65536",
            "a:b",
            "/dev/lcd0",
            "tcp://a:1",
            "a b",
        ] {
            assert!(TcpAddress::parse(text, 13666).is_err(), "{text}");
        }
    }

    #[test]
    fn only_the_same_port_on_this_machine_plainly_leads_to_a_listener() {
        for (text, listener, expected) in [
            ("localhost:5", "127.0.0.1:5", true),
            ("127.0.0.1:5", "0.0.0.0:5", true),
            ("192.0.2.5:5", "192.0.2.5:5", true),
            ("127.0.0.1:5", "127.0.0.1:6", false),
            ("127.0.0.1:5", "192.0.2.5:5", false),
            ("192.0.2.5:5", "0.0.0.0:5", false),
        ] {
            let address = TcpAddress::parse(text, 1).unwrap();
            assert_eq!(
                address.plainly_leads_to(listener.parse().unwrap()),
                expected,
                "{text}"
            );
        }
    }
}
