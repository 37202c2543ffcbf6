//! The studio's web server: who may ask, and what.

use std::io::Read;
use std::net::Ipv4Addr;

use anyhow::anyhow;
use tiny_http::{Header, Method, Request, Response, Server};

use super::Change;
use crate::runtime::waiter::Postbox;

const FILES: [(&str, &str, &str); 3] = [
    ("/", "text/html; charset=utf-8", include_str!("index.html")),
    ("/studio.css", "text/css; charset=utf-8", include_str!("studio.css")),
    ("/studio.js", "text/javascript; charset=utf-8", include_str!("studio.js")),
];
const POLICY: &str =
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
const MOST_BODY_BYTES: usize = 64 * 1024;
const MOST_SKIPPED_BYTES: usize = 16 << 20;

/// What only the loop can answer.
pub enum Ask {
    /// The view, once it is another than this version.
    Frame(u64),
    Panels,
    Data,
    /// A kind of panel, and `png` or `gif`.
    Picture(String, String),
    Change(Change),
}

pub struct Question {
    pub ask: Ask,
    pub reply: Reply,
}

pub struct Reply(Request);

impl Reply {
    pub fn json(self, value: &serde_json::Value) {
        self.send("application/json", Ok(value.to_string().into()));
    }

    pub fn send(self, media_type: &str, body: anyhow::Result<Vec<u8>>) {
        let (status, media_type, body) = match body {
            Ok(body) => (200, media_type, body),
            Err(error) => (400, "text/plain; charset=utf-8", format!("{error:#}").into()),
        };
        let media_type = media_type.to_owned();
        // On a thread, because a browser may stop reading. Without one, the request is dropped.
        let _ = std::thread::Builder::new().spawn(move || self.respond(status, &media_type, body));
    }

    fn respond(self, status: u16, media_type: &str, body: Vec<u8>) {
        let headers = [
            ("Content-Type", media_type),
            ("Content-Security-Policy", POLICY),
            ("X-Content-Type-Options", "nosniff"),
            ("Cross-Origin-Resource-Policy", "same-origin"),
            ("Cache-Control", "no-store"),
        ];
        let headers = headers.into_iter().flat_map(|(name, value)| Header::from_bytes(name, value));
        // A page that has been closed needs no answer.
        let _ = self.0.respond(headers.fold(Response::from_data(body).with_status_code(status), Response::with_header));
    }
}

/// Starts to listen, and returns the port.
pub fn serve(port: u16, postbox: Postbox<Question>) -> anyhow::Result<u16> {
    let server = Server::http((Ipv4Addr::LOCALHOST, port));
    let server =
        server.map_err(|error| anyhow!("cannot listen on port {port}: {error}; choose another with --port"))?;
    let port = server.server_addr().to_ip().map_or(port, |address| address.port());
    std::thread::Builder::new().name("studio".into()).spawn(move || {
        for request in server.incoming_requests() {
            let postbox = postbox.clone();
            // Reading a body can take as long as its sender likes.
            let _ = std::thread::Builder::new().spawn(move || route(request, port, &postbox));
        }
    })?;
    Ok(port)
}

/// Other sites can reach loopback through the browser, under their own name or this one's.
fn is_from_own_page(request: &Request, port: u16) -> bool {
    let header = |name| request.headers().iter().find(|header| header.field.equiv(name)).map(|it| it.value.as_str());
    let is_own = |host: &str| {
        ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{port}") || port == 80 && host == *name)
    };
    header("Host").is_some_and(is_own)
        && header("Origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_own))
        && (request.url() == "/" || header("Sec-Fetch-Site").is_none_or(|site| site == "same-origin" || site == "none"))
}

fn route(mut request: Request, port: u16, postbox: &Postbox<Question>) {
    let refuse =
        |request, status, cause: &str| Reply(request).respond(status, "text/plain; charset=utf-8", cause.into());
    if request.body_length() > Some(MOST_SKIPPED_BYTES) {
        // To drop a request, tiny_http allocates all that it announces, which would abort the program.
        return std::mem::forget(request.upgrade("HTTP/1.1", Response::empty(413)));
    }
    if !is_from_own_page(&request, port) {
        return refuse(request, 403, "the studio answers only its own page");
    }
    let url = request.url().to_owned();
    let (path, query) = url.split_once('?').unwrap_or((&url, ""));
    let picture =
        path.strip_prefix("/picture/").and_then(|name| name.split_once('.')).filter(|it| matches!(it.1, "png" | "gif"));
    let ask = match (request.method(), path, picture) {
        (Method::Get, "/frame", _) => Ask::Frame(query.parse().unwrap_or(0)),
        (Method::Get, "/panels", _) => Ask::Panels,
        (Method::Get, "/data", _) => Ask::Data,
        (Method::Get, _, Some((kind, format))) => Ask::Picture(kind.into(), format.into()),
        (Method::Post, "/change", _) => match serde_json::from_reader(request.as_reader().take(MOST_BODY_BYTES as u64))
        {
            Ok(change) => Ask::Change(change),
            Err(error) => return refuse(request, 400, &format!("not a change of at most 64 KiB: {error}")),
        },
        (method, ..) => {
            return match FILES.iter().find(|file| file.0 == path && *method == Method::Get) {
                Some((_, media_type, text)) => Reply(request).respond(200, media_type, (*text).into()),
                None => refuse(request, 404, "there is no such page"),
            };
        }
    };
    postbox.post(Question { ask, reply: Reply(request) });
}
