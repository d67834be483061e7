//! A plain request to a proxy, which names its target in absolute form (RFC 9112, section 3.2.2).
//!
//! ureq only tunnels, and company proxies refuse a tunnel to port 80. So the request is made to
//! `PROXY/http://host/path`, and the slash before the target is dropped as the request is sent.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::percent_decode_str;
use ureq::config::Config;
use ureq::http::{Response, Uri};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport,
};
use ureq::{Agent, Body, Error, Proxy, ProxyProtocol};

/// `config` must have no proxy of its own.
pub(super) fn get(config: Config, proxy: &Proxy, address: &Uri) -> Result<Response<Body>, Error> {
    let authority = address
        .authority()
        .map_or("", |authority| authority.as_str());
    let (user, host) = authority
        .rsplit_once('@')
        .map_or((None, authority), |(user, host)| (Some(user), host));
    let scheme = if proxy.protocol() == ProxyProtocol::Https {
        "https"
    } else {
        "http"
    };
    let query = address
        .query()
        .map(|query| format!("?{query}"))
        .unwrap_or_default();
    let at_proxy = format!(
        "{scheme}://{}:{}/http://{host}{}{query}",
        proxy.host(),
        proxy.port(),
        address.path()
    );

    let agent = Agent::with_parts(
        config,
        DefaultConnector::new().chain(Forwarding),
        DefaultResolver::default(),
    );
    let mut request = agent.get(at_proxy).header("Host", host);
    if let Some(name) = proxy.username() {
        request = request.header(
            "Proxy-Authorization",
            basic(name, proxy.password().unwrap_or_default()),
        );
    }
    if let Some(user) = user {
        let (name, password) = user.split_once(':').unwrap_or((user, ""));
        let decode = |text| percent_decode_str(text).decode_utf8_lossy();
        request = request.header("Authorization", basic(&decode(name), &decode(password)));
    }
    request.call()
}

fn basic(name: &str, password: &str) -> String {
    format!(
        "Basic {}",
        BASE64_STANDARD.encode(format!("{name}:{password}"))
    )
}

#[derive(Debug)]
struct Forwarding;

impl<In: Transport> Connector<In> for Forwarding {
    type Out = AbsoluteForm<In>;

    fn connect(
        &self,
        _: &ConnectionDetails<'_>,
        chained: Option<In>,
    ) -> Result<Option<Self::Out>, Error> {
        Ok(chained.map(AbsoluteForm))
    }
}

#[derive(Debug)]
struct AbsoluteForm<In>(In);

impl<In: Transport> Transport for AbsoluteForm<In> {
    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let output = &mut self.0.buffers().output()[..amount];
        if !output.starts_with(b"GET /http://") {
            return self.0.transmit_output(amount, timeout);
        }
        output.copy_within("GET /".len().., "GET ".len());
        self.0.transmit_output(amount - 1, timeout)
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.0.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}
