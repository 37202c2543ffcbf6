//! The studio's server, without a browser.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::support::usage::Usage;
use crate::support::{Rig, until_seen};

fn connect(port: u16) -> TcpStream {
    let stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    stream
        .set_read_timeout(Some(Duration::from_secs(60)))
        .unwrap();
    stream
}

fn status_line(stream: &mut TcpStream) -> String {
    let mut start = [0; 12];
    stream.read_exact(&mut start).unwrap();
    String::from_utf8_lossy(&start).into()
}

#[test]
fn it_answers_only_its_own_page_and_reads_no_file_that_a_request_names() {
    let rig = Rig::new();
    let secret = rig.write("secret.rhai", "text(1)");
    let studio = rig.start("vfdash studio --port 0");
    let port = studio.port("the studio is at http://127.0.0.1");
    let status = |request: &str, headers: &str, body: &str| {
        let mut stream = connect(port);
        let mut answer = String::new();
        write!(
            stream,
            "{request} HTTP/1.0\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer[9..12].parse::<u16>().unwrap()
    };
    let own = format!("Host: localhost:{port}");
    assert_eq!(status("GET /data", &own, ""), 200);
    assert_eq!(
        status("GET /data", &format!("Host: rebound.example:{port}"), ""),
        403
    );
    assert_eq!(
        status(
            "POST /change",
            &format!("{own}\r\nOrigin: http://other.example"),
            r#"{"live":false}"#
        ),
        403
    );
    assert_eq!(
        status(
            "GET /picture/mdm166a.png",
            &format!("{own}\r\nSec-Fetch-Site: cross-site"),
            ""
        ),
        403
    );
    assert_eq!(
        status("POST /change", &own, &json!({"screen": secret}).to_string()),
        400
    );
    assert_eq!(status("GET /../secret.rhai", &own, ""), 404);
    rig.shell(&format!("vfdash studio --port {port}"))
        .fails_with("choose another with --port");
}

#[test]
fn requests_that_announce_a_huge_body_are_refused_and_freed() {
    let rig = Rig::new();
    rig.write("a.rhai", "text(1)");
    let studio = rig.start("vfdash studio a.rhai --port 0");
    let port = studio.port("the studio is at");
    let mut first = connect(port);
    write!(
        first,
        "GET /panels HTTP/1.1\r\nHost: localhost:{port}\r\n\r\n"
    )
    .unwrap();
    assert_eq!(status_line(&mut first), "HTTP/1.1 200");
    let before = Usage::of(studio.id());

    // The clients keep their ends open.
    let mut clients = Vec::new();
    for origin in [format!("localhost:{port}"), "other.example".into()]
        .iter()
        .cycle()
        .take(20)
    {
        let mut client = connect(port);
        let headers = format!(
            "Host: localhost:{port}\r\nOrigin: http://{origin}\r\nContent-Length: {}",
            1_u64 << 50
        );
        write!(client, "POST /change HTTP/1.1\r\n{headers}\r\n\r\n").unwrap();
        assert_eq!(status_line(&mut client), "HTTP/1.1 413");
        clients.push(client);
    }
    until_seen(
        || Usage::of(studio.id()),
        |now| now.open_files <= before.open_files && now.threads <= before.threads,
    );
}

#[test]
fn a_request_that_stops_halfway_is_closed_and_holds_up_no_other() {
    let rig = Rig::new();
    let studio = rig.start("vfdash studio --port 0");
    let port = studio.port("the studio is at");
    let head = format!("POST /change HTTP/1.1\r\nHost: localhost:{port}\r\n");
    let stalled = [head.clone(), format!("{head}Content-Length: 20\r\n\r\n{{")].map(|start| {
        let mut client = connect(port);
        client.write_all(start.as_bytes()).unwrap();
        client
    });
    let mut other = connect(port);
    write!(
        other,
        "GET /panels HTTP/1.1\r\nHost: localhost:{port}\r\n\r\n"
    )
    .unwrap();
    assert_eq!(status_line(&mut other), "HTTP/1.1 200");
    for mut client in stalled {
        client.read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
fn connections_that_are_opened_at_once_are_all_answered() {
    for _start in 0..6 {
        let rig = Rig::new();
        let studio = rig.start("vfdash studio --port 0");
        let port = studio.port("the studio is at");
        let mut clients = [port; 6].map(connect);
        for client in &mut clients {
            write!(
                client,
                "GET /panels HTTP/1.1\r\nHost: localhost:{port}\r\n\r\n"
            )
            .unwrap();
        }
        for client in &mut clients {
            assert_eq!(status_line(client), "HTTP/1.1 200");
        }
    }
}
