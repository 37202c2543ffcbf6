//! The studio's server, without a browser.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::json;

use crate::support::http::http_agent;
use crate::support::test_env::TestEnv;
use crate::support::usage::ResourceUsage;
use crate::support::wait::{TIMEOUT, wait_for};

fn connect(port: u16) -> TcpStream {
    let stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    stream.set_read_timeout(Some(TIMEOUT)).unwrap();
    stream
}

fn status_line(stream: &mut TcpStream) -> String {
    let mut start = [0; "HTTP/1.1 200".len()];
    stream.read_exact(&mut start).unwrap();
    String::from_utf8_lossy(&start).into()
}

fn request_panels(stream: &mut TcpStream, port: u16) {
    write!(
        stream,
        "GET /panels HTTP/1.1\r\nHost: localhost:{port}\r\n\r\n"
    )
    .unwrap();
}

/// Sends one request on a connection of its own, and returns the status code of the answer.
fn status_of(port: u16, request: &str, headers: &str, body: &str) -> u16 {
    let mut stream = connect(port);
    let length = body.len();
    write!(
        stream,
        "{request} HTTP/1.0\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}"
    )
    .unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    let after_version = &answer["HTTP/1.0 ".len()..];
    after_version[..3].parse().unwrap()
}

#[test]
fn it_answers_only_its_own_page_and_reads_no_file_that_a_request_names() {
    let env = TestEnv::new();
    let secret = env.write("secret.rhai", "text(1)");
    let studio = env.start("vfdash studio --port 0");
    let port = studio.wait_for_port("the studio is at http://127.0.0.1");
    let status = |request: &str, headers: &str, body: &str| status_of(port, request, headers, body);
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
    env.run(&format!("vfdash studio --port {port}"))
        .fails_with("choose another with --port");
}

#[test]
fn requests_that_announce_a_huge_body_are_refused_and_freed() {
    let env = TestEnv::new();
    env.write("a.rhai", "text(1)");
    let studio = env.start("vfdash studio a.rhai --port 0");
    let port = studio.wait_for_port("the studio is at");
    let mut first = connect(port);
    request_panels(&mut first, port);
    assert_eq!(status_line(&mut first), "HTTP/1.1 200");
    let before = ResourceUsage::at_rest(studio.id());

    // The clients keep their ends open.
    let mut clients = Vec::new();
    let origins = [format!("localhost:{port}"), "other.example".into()];
    for origin in origins.iter().cycle().take(20) {
        let mut client = connect(port);
        let headers = format!(
            "Host: localhost:{port}\r\nOrigin: http://{origin}\r\nContent-Length: {}",
            1_u64 << 50
        );
        write!(client, "POST /change HTTP/1.1\r\n{headers}\r\n\r\n").unwrap();
        assert_eq!(status_line(&mut client), "HTTP/1.1 413");
        clients.push(client);
    }
    wait_for(
        || ResourceUsage::of(studio.id()),
        |now| now.open_files <= before.open_files && now.threads <= before.threads,
    );
}

#[test]
fn a_request_that_stops_halfway_is_closed_and_holds_up_no_other() {
    let env = TestEnv::new();
    let studio = env.start("vfdash studio --port 0");
    let port = studio.wait_for_port("the studio is at");
    let head = format!("POST /change HTTP/1.1\r\nHost: localhost:{port}\r\n");
    let stalled = [head.clone(), format!("{head}Content-Length: 20\r\n\r\n{{")].map(|start| {
        let mut client = connect(port);
        client.write_all(start.as_bytes()).unwrap();
        client
    });
    let mut other = connect(port);
    request_panels(&mut other, port);
    assert_eq!(status_line(&mut other), "HTTP/1.1 200");
    for mut client in stalled {
        client.read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
fn connections_that_are_opened_at_once_are_all_answered() {
    for _start in 0..6 {
        let env = TestEnv::new();
        let studio = env.start("vfdash studio --port 0");
        let port = studio.wait_for_port("the studio is at");
        let mut clients = [port; 6].map(connect);
        for client in &mut clients {
            request_panels(client, port);
        }
        for client in &mut clients {
            assert_eq!(status_line(client), "HTTP/1.1 200");
        }
    }
}

#[test]
fn the_command_line_picks_panels_and_the_others_still_have_their_pictures() {
    let env = TestEnv::new();
    env.write("a.rhai", "text(\"Hello\")");
    let studio =
        env.start("vfdash studio a.rhai --port 0 --panel framebuffer --panel tf5100 --size 256x64");
    let port = studio.wait_for_port("the studio is at");
    let get = |path: &str| {
        let answer = http_agent().get(format!("http://127.0.0.1:{port}/{path}"));
        answer.call().unwrap().body_mut().read_to_vec().unwrap()
    };
    env.run("vfdash render a.rhai --panel hp53131a --out a.png")
        .succeeds();
    assert!(get("picture/hp53131a.png") == std::fs::read(env.path("a.png")).unwrap());
    let panels: Vec<serde_json::Value> = serde_json::from_slice(&get("panels")).unwrap();
    let sizes: Vec<_> = panels.iter().map(|panel| &panel["resolution"]).collect();
    assert_eq!(sizes, ["256x64", "8x1"]);

    env.run("vfdash studio --panel mdm166a --size 256x64")
        .fails_with("mdm166a is always 96x16");
    env.run("vfdash studio --panel framebufer")
        .fails_with("did you mean `framebuffer`?");
}
