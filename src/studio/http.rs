//! The studio's requests: who may ask, and what.

use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::HeaderValue;
use hyper::{Method, StatusCode};
use tokio::sync::oneshot;

use super::Change;
use crate::runtime::waiter::Postbox;

const FILES: [(&str, &str, &str); 3] = [
    ("/", "text/html; charset=utf-8", include_str!("index.html")),
    (
        "/studio.css",
        "text/css; charset=utf-8",
        include_str!("studio.css"),
    ),
    (
        "/studio.js",
        "text/javascript; charset=utf-8",
        include_str!("studio.js"),
    ),
];
const POLICY: &str = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
const MOST_BODY_BYTES: usize = 64 * 1024;
/// For the head of a request to arrive, and again for its body.
pub const REQUEST_TIMEOUT: Duration = Duration::from_secs(10);

type Request = hyper::Request<Incoming>;
type Response = hyper::Response<Full<Bytes>>;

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

pub struct Reply(oneshot::Sender<Response>);

impl Reply {
    pub fn json(self, value: &serde_json::Value) {
        self.send("application/json", Ok(value.to_string().into()));
    }

    pub fn send(self, media_type: &str, body: anyhow::Result<Vec<u8>>) {
        // A page that has been closed needs no answer.
        let _ = self.0.send(match body {
            Ok(body) => response(media_type, body),
            Err(error) => refusal(StatusCode::BAD_REQUEST, &format!("{error:#}")),
        });
    }
}

fn response(media_type: &str, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    for (name, value) in [
        ("content-type", media_type),
        ("content-security-policy", POLICY),
        ("x-content-type-options", "nosniff"),
        ("cross-origin-resource-policy", "same-origin"),
        ("cache-control", "no-store"),
    ] {
        if let Ok(value) = HeaderValue::from_str(value) {
            response.headers_mut().insert(name, value);
        }
    }
    response
}

fn refusal(status: StatusCode, cause: &str) -> Response {
    let mut response = response("text/plain; charset=utf-8", cause.to_owned());
    *response.status_mut() = status;
    response
}

fn too_large() -> Response {
    refusal(
        StatusCode::PAYLOAD_TOO_LARGE,
        "the limit for a request's body is 64 KiB",
    )
}

/// Other sites can reach loopback through the browser, under their own name or this one's.
fn is_from_own_page(request: &Request, port: u16) -> bool {
    let header = |name| {
        request
            .headers()
            .get(name)
            .map(|value| value.to_str().unwrap_or_default())
    };
    let is_own = |host: &str| {
        ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| host == format!("{name}:{port}") || port == 80 && host == *name)
    };
    header("host").is_some_and(is_own)
        && header("origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_own))
        && (request.uri() == "/"
            || header("sec-fetch-site").is_none_or(|site| site == "same-origin" || site == "none"))
}

pub async fn answer(request: Request, port: u16, postbox: &Postbox<Question>) -> Response {
    if request.body().size_hint().lower() > MOST_BODY_BYTES as u64 {
        return too_large();
    }
    if !is_from_own_page(&request, port) {
        return refusal(
            StatusCode::FORBIDDEN,
            "the studio answers only its own page",
        );
    }
    let (head, body) = request.into_parts();
    let path = head.uri.path();
    let picture = path
        .strip_prefix("/picture/")
        .and_then(|name| name.split_once('.'))
        .filter(|it| matches!(it.1, "png" | "gif"));
    let ask = match (&head.method, path, picture) {
        (&Method::GET, "/frame", _) => Ask::Frame(
            head.uri
                .query()
                .and_then(|seen| seen.parse().ok())
                .unwrap_or(0),
        ),
        (&Method::GET, "/panels", _) => Ask::Panels,
        (&Method::GET, "/data", _) => Ask::Data,
        (&Method::GET, _, Some((kind, format))) => Ask::Picture(kind.into(), format.into()),
        (&Method::POST, "/change", _) => match read_change(body).await {
            Ok(change) => Ask::Change(change),
            Err(refusal) => return refusal,
        },
        (method, ..) => {
            return match FILES
                .iter()
                .find(|file| file.0 == path && method == Method::GET)
            {
                Some((_, media_type, text)) => response(media_type, *text),
                None => refusal(StatusCode::NOT_FOUND, "there is no such page"),
            };
        }
    };
    let (reply, replied) = oneshot::channel();
    postbox.post(Question {
        ask,
        reply: Reply(reply),
    });
    replied
        .await
        .unwrap_or_else(|_| refusal(StatusCode::SERVICE_UNAVAILABLE, "the studio is busy"))
}

async fn read_change(body: Incoming) -> Result<Change, Response> {
    let not_a_change = |error: &dyn std::fmt::Display| {
        refusal(StatusCode::BAD_REQUEST, &format!("not a change: {error}"))
    };
    match tokio::time::timeout(
        REQUEST_TIMEOUT,
        Limited::new(body, MOST_BODY_BYTES).collect(),
    )
    .await
    {
        Ok(Ok(body)) => {
            serde_json::from_slice(&body.to_bytes()).map_err(|error| not_a_change(&error))
        }
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err(not_a_change(&error)),
        Err(_) => Err(refusal(
            StatusCode::REQUEST_TIMEOUT,
            "the request's body did not arrive",
        )),
    }
}
