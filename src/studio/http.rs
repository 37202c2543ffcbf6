//! The studio's requests: who may ask, and what.

use std::fmt::Display;
use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::HeaderValue;
use hyper::{Method, StatusCode, Uri};
use tokio::sync::oneshot;

use super::request::{ImageFileFormat, StudioControlChange, StudioRequestKind};
use crate::wait::EventSender;

const POLICY: &str = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; \
                      base-uri 'none'; form-action 'none'";
const MAX_BODY_KIB: usize = 64;
const MAX_BODY_BYTES: usize = MAX_BODY_KIB * 1024;
/// For the head of a request to arrive, and again for its body.
pub const REQUEST_TIMEOUT: Duration = Duration::from_secs(10);
/// Browsers leave this port out of a host's name.
const DEFAULT_HTTP_PORT: u16 = 80;

type HttpRequest = hyper::Request<Incoming>;
type HttpResponse = hyper::Response<Full<Bytes>>;

/// A request on its way from the server's thread to the loop.
pub struct StudioRequest {
    pub query: StudioRequestKind,
    pub responder: HttpResponder,
}

pub struct HttpResponder(oneshot::Sender<HttpResponse>);

impl HttpResponder {
    pub fn send_json(self, value: &serde_json::Value) {
        self.send("application/json", Ok(value.to_string().into()));
    }

    pub fn send(self, media_type: &str, body: anyhow::Result<Vec<u8>>) {
        let response = match body {
            Ok(body) => response(media_type, body),
            Err(error) => refusal(StatusCode::BAD_REQUEST, &format!("{error:#}")),
        };
        // A page that has been closed needs no answer.
        let _ = self.0.send(response);
    }
}

pub async fn answer(
    request: HttpRequest,
    port: u16,
    to_loop: &EventSender<StudioRequest>,
) -> HttpResponse {
    if request.body().size_hint().lower() > MAX_BODY_BYTES as u64 {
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
    if head.method == Method::POST && path == "/change" {
        return match read_change(body).await {
            Ok(change) => ask_loop(StudioRequestKind::Change(change), to_loop).await,
            Err(refusal) => refusal,
        };
    }
    if head.method == Method::GET {
        if let Some(query) = query_of(&head.uri) {
            return ask_loop(query, to_loop).await;
        }
        if let Some((media_type, text)) = static_file(path) {
            return response(media_type, text);
        }
    }
    refusal(StatusCode::NOT_FOUND, "there is no such page")
}

/// Other sites can reach loopback through the browser, under their own name or this one's.
fn is_from_own_page(request: &HttpRequest, port: u16) -> bool {
    let header = |name| {
        let value = request.headers().get(name)?;
        Some(value.to_str().unwrap_or_default())
    };
    let has_own_host = header("host").is_some_and(|host| is_own_host(host, port));
    let has_own_origin = match header("origin") {
        Some(origin) => origin
            .strip_prefix("http://")
            .is_some_and(|host| is_own_host(host, port)),
        None => true,
    };
    let is_same_site = matches!(
        header("sec-fetch-site"),
        None | Some("same-origin" | "none")
    );
    // A link on another site may lead to the page itself.
    let is_the_page = request.uri() == "/";
    has_own_host && has_own_origin && (is_same_site || is_the_page)
}

fn is_own_host(host: &str, port: u16) -> bool {
    let name = match host.strip_suffix(&format!(":{port}")) {
        Some(name) => name,
        None if port == DEFAULT_HTTP_PORT => host,
        None => return false,
    };
    name == "127.0.0.1" || name == "localhost"
}

fn query_of(uri: &Uri) -> Option<StudioRequestKind> {
    match uri.path() {
        "/frame" => {
            let seen_version = uri.query().unwrap_or_default().parse().unwrap_or(0);
            Some(StudioRequestKind::Frame { seen_version })
        }
        "/panels" => Some(StudioRequestKind::Panels),
        "/kinds" => Some(StudioRequestKind::Kinds),
        "/data" => Some(StudioRequestKind::Data),
        path => {
            let (kind, extension) = path.strip_prefix("/picture/")?.split_once('.')?;
            Some(StudioRequestKind::Picture {
                kind: kind.into(),
                format: ImageFileFormat::from_extension(extension)?,
            })
        }
    }
}

/// Its media type and its text.
fn static_file(path: &str) -> Option<(&'static str, &'static str)> {
    match path {
        "/" => Some(("text/html; charset=utf-8", include_str!("index.html"))),
        "/studio.css" => Some(("text/css; charset=utf-8", include_str!("studio.css"))),
        "/glass.js" => Some(("text/javascript; charset=utf-8", include_str!("glass.js"))),
        "/studio.js" => Some(("text/javascript; charset=utf-8", include_str!("studio.js"))),
        _ => None,
    }
}

async fn ask_loop(query: StudioRequestKind, to_loop: &EventSender<StudioRequest>) -> HttpResponse {
    let (sender, response) = oneshot::channel();
    let responder = HttpResponder(sender);
    to_loop.send_or_drop(StudioRequest { query, responder });
    match response.await {
        Ok(response) => response,
        Err(_) => refusal(StatusCode::SERVICE_UNAVAILABLE, "the studio is busy"),
    }
}

async fn read_change(body: Incoming) -> Result<StudioControlChange, HttpResponse> {
    let whole_body = Limited::new(body, MAX_BODY_BYTES).collect();
    match tokio::time::timeout(REQUEST_TIMEOUT, whole_body).await {
        Ok(Ok(body)) => serde_json::from_slice(&body.to_bytes()).map_err(not_a_change),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err(not_a_change(error)),
        Err(_) => Err(refusal(
            StatusCode::REQUEST_TIMEOUT,
            "the request's body did not arrive",
        )),
    }
}

fn response(media_type: &str, body: impl Into<Bytes>) -> HttpResponse {
    let mut response = HttpResponse::new(Full::new(body.into()));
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

fn refusal(status: StatusCode, cause: &str) -> HttpResponse {
    let mut response = response("text/plain; charset=utf-8", cause.to_owned());
    *response.status_mut() = status;
    response
}

fn too_large() -> HttpResponse {
    let cause = format!("the limit for a request's body is {MAX_BODY_KIB} KiB");
    refusal(StatusCode::PAYLOAD_TOO_LARGE, &cause)
}

fn not_a_change(error: impl Display) -> HttpResponse {
    refusal(StatusCode::BAD_REQUEST, &format!("not a change: {error}"))
}
