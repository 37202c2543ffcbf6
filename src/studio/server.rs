//! The studio's connections. One thread serves them all, and no client can keep one for long.

use std::convert::Infallible;
use std::net::Ipv4Addr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use anyhow::anyhow;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::http::{REQUEST_TIMEOUT, StudioRequest, answer};
use crate::wait::EventSender;

/// Further ones wait until one has closed.
const MAX_CONNECTIONS: usize = 64;
/// After this a connection takes no new request, and after as much again it is closed.
const CONNECTION_LIFETIME: Duration = Duration::from_secs(30);
const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(100);

/// Starts to listen, and returns the port.
pub fn start(port: u16, to_loop: EventSender<StudioRequest>) -> anyhow::Result<u16> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let listener = runtime
        .block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, port)))
        .map_err(|error| {
            anyhow!("cannot listen on port {port}: {error}; choose another with --port")
        })?;
    let port = listener.local_addr()?.port();
    let serve_all = move || runtime.block_on(accept(listener, port, to_loop));
    std::thread::Builder::new()
        .name("studio".into())
        .spawn(serve_all)?;
    Ok(port)
}

async fn accept(listener: TcpListener, port: u16, to_loop: EventSender<StudioRequest>) {
    let free_connections = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    while let Ok(permit) = free_connections.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            // The process may be out of descriptors for a moment.
            sleep(PAUSE_AFTER_FAILED_ACCEPT).await;
            continue;
        };
        let to_loop = to_loop.clone();
        tokio::spawn(async move {
            serve(stream, port, &to_loop).await;
            drop(permit);
        });
    }
}

/// A connection that fails has nobody to tell.
async fn serve(stream: TcpStream, port: u16, to_loop: &EventSender<StudioRequest>) {
    let service = service_fn(|request| async {
        let response = answer(request, port, to_loop).await;
        Ok::<_, Infallible>(response)
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(REQUEST_TIMEOUT)
        .half_close(true)
        .title_case_headers(true)
        .serve_connection(TokioIo::new(stream), service);
    let mut connection = pin!(connection);
    let served = timeout(CONNECTION_LIFETIME, connection.as_mut()).await;
    if served.is_err() {
        connection.as_mut().graceful_shutdown();
        let _ = timeout(CONNECTION_LIFETIME, connection).await;
    }
}
