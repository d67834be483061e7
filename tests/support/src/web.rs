//! A web server on this machine, for as long as the test runs.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

pub struct WebServer {
    /// As `http://127.0.0.1:PORT`.
    pub address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl WebServer {
    /// `answer` is given the server's address and a path, and returns the whole response. The server is a proxy too,
    /// and answers for itself what is sent through it.
    pub fn start(answer: impl Fn(&str, &str) -> String + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            address: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let address = server.address.clone();
        let requests = server.requests.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let head = read_head(&stream);
                let target = head.split(' ').nth(1).unwrap_or_default();
                let in_absolute_form = target
                    .strip_prefix("http://")
                    .and_then(|rest| Some(&rest[rest.find('/')?..]));
                let response = answer(&address, in_absolute_form.unwrap_or(target));
                requests.lock().unwrap().push(head);
                // A client may hang up on an answer that is too large.
                _ = stream.write_all(response.as_bytes());
            }
        });
        server
    }

    /// A response with a status such as `200 OK`, and one header.
    pub fn response(status: &str, header: &str, body: &str) -> String {
        format!(
            "HTTP/1.1 {status}\r\n{header}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
            body.len()
        )
    }

    /// The head of each request so far.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn read_head(stream: &TcpStream) -> String {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    lines
        .take_while(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}
