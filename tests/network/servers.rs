//! Web servers and proxies on loopback. A proxy leads to one server of the test, whatever it is asked for.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, Mutex};

use rdf_lsp_test_support::{Folder, Output, skip, tool};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

/// A loopback address that is not taken for this machine, so that proxies apply.
const HOST: &str = "127.0.0.2";

type Log = Mutex<Vec<String>>;

pub struct Server {
    pub address: SocketAddr,
    log: Arc<Log>,
}

impl Server {
    /// `answer` is given the target of each request.
    pub fn http(answer: impl Fn(&str) -> Vec<u8> + Send + 'static) -> Option<Self> {
        Self::start(move |mut stream, log| respond(&mut stream, log, &answer))
    }

    pub fn https(
        authority: &Authority,
        answer: impl Fn(&str) -> Vec<u8> + Send + 'static,
    ) -> Option<Self> {
        let config = authority.server.clone();
        Self::start(move |stream, log| {
            let mut stream =
                StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream);
            respond(&mut stream, log, &answer)
        })
    }

    /// An HTTP proxy that answers `CONNECT`.
    pub fn tunnel(origin: &Server) -> Option<Self> {
        let origin = origin.address;
        Self::start(move |mut stream, log| {
            let head = read_head(&mut stream)?;
            log.lock().unwrap().push(head);
            stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
            relay(stream, origin)
        })
    }

    /// A SOCKS 5 proxy (RFC 1928), which notes the IPv4 address and port that it is asked for.
    pub fn socks(origin: &Server) -> Option<Self> {
        let origin = origin.address;
        Self::start(move |mut stream, log| {
            let mut greeting = [0; 2];
            stream.read_exact(&mut greeting)?;
            stream.read_exact(&mut vec![0; greeting[1].into()])?;
            stream.write_all(&[5, 0])?;
            let mut request = [0; 10];
            stream.read_exact(&mut request)?;
            let [.., a, b, c, d, high, low] = request;
            log.lock().unwrap().push(format!(
                "{a}.{b}.{c}.{d}:{}",
                u16::from_be_bytes([high, low])
            ));
            stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])?;
            relay(stream, origin)
        })
    }

    pub fn hanging_up() -> Option<Self> {
        Self::start(|_, _| Ok(()))
    }

    /// `None`, and the test is skipped, where the address is not one of loopback.
    fn start(serve: impl Fn(TcpStream, &Log) -> io::Result<()> + Send + 'static) -> Option<Self> {
        let listener = TcpListener::bind((HOST, 0))
            .inspect_err(|_| skip("127.0.0.2 is no loopback address"))
            .ok()?;
        let server = Self {
            address: listener.local_addr().unwrap(),
            log: Arc::default(),
        };
        let log = server.log.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                // A client may hang up, as on a certificate that it does not trust.
                _ = serve(stream, &log);
            }
        });
        Some(server)
    }

    pub fn url(&self, scheme: &str, path: &str) -> String {
        format!("{scheme}://{}{path}", self.address)
    }

    /// The first line of each request so far, without its version.
    pub fn requests(&self) -> Vec<String> {
        let log = self.log.lock().unwrap();
        log.iter()
            .map(|head| head.split(" HTTP/").next().unwrap().to_owned())
            .collect()
    }

    /// The values of a header in the requests so far.
    pub fn headers(&self, name: &str) -> Vec<String> {
        let log = self.log.lock().unwrap();
        let fields = log
            .iter()
            .flat_map(|head| head.lines())
            .filter_map(|line| line.split_once(": "));
        fields
            .filter(|field| field.0.eq_ignore_ascii_case(name))
            .map(|field| field.1.to_owned())
            .collect()
    }
}

pub fn response(status: &str, header: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    let head = format!(
        "HTTP/1.1 {status}\r\n{header}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        body.len()
    );
    [head.as_bytes(), body].concat()
}

/// A company's own certificate authority, and a server's certificate that it has signed.
pub struct Authority {
    folder: Folder,
    server: Arc<ServerConfig>,
}

impl Authority {
    pub fn new() -> Option<Self> {
        let openssl = tool("openssl")?;
        let folder = Folder::with(&[("trusted/.keep", "")]);
        let certify = |arguments: &str| {
            let usual = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
            let mut command = Command::new(&openssl);
            command
                .current_dir(folder.root())
                .args(usual.split(' '))
                .args(arguments.split_whitespace());
            let output = Output::of(&mut command, &[]);
            assert_eq!(output.code, 0, "{output:?}");
        };
        certify("-subj /CN=authority -keyout authority.key -out trusted/authority.pem");
        certify(&format!(
            "-subj /CN=server -keyout server.key -out server.pem -CA trusted/authority.pem -CAkey authority.key \
             -addext subjectAltName=IP:{HOST} -addext basicConstraints=critical,CA:FALSE"
        ));
        let certificate = CertificateDer::from_pem_file(folder.path("server.pem")).unwrap();
        let key = PrivateKeyDer::from_pem_file(folder.path("server.key")).unwrap();
        let provider = Arc::new(rustls::crypto::aws_lc_rs::default_provider());
        let builder = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .unwrap();
        let server = builder
            .with_no_client_auth()
            .with_single_cert(vec![certificate], key)
            .unwrap();
        Some(Self {
            folder,
            server: server.into(),
        })
    }

    pub fn folder(&self) -> PathBuf {
        self.folder.path("trusted")
    }

    pub fn file(&self) -> String {
        self.folder().join("authority.pem").display().to_string()
    }
}

fn respond(
    stream: &mut (impl Read + Write),
    log: &Log,
    answer: &dyn Fn(&str) -> Vec<u8>,
) -> io::Result<()> {
    let head = read_head(stream)?;
    let response = answer(head.split(' ').nth(1).unwrap_or_default());
    log.lock().unwrap().push(head);
    stream.write_all(&response)?;
    stream.flush()
}

/// Byte by byte, so that what follows stays in the stream.
fn read_head(stream: &mut impl Read) -> io::Result<String> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        let mut byte = [0];
        stream.read_exact(&mut byte)?;
        head.push(byte[0].into());
    }
    Ok(head)
}

fn relay(client: TcpStream, origin: SocketAddr) -> io::Result<()> {
    let origin = TcpStream::connect(origin)?;
    std::thread::scope(|scope| {
        for (mut from, mut to) in [(&client, &origin), (&origin, &client)] {
            scope.spawn(move || {
                _ = io::copy(&mut from, &mut to);
                _ = to.shutdown(Shutdown::Write);
            });
        }
    });
    Ok(())
}
