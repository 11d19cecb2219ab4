//! Messages on a stream of bytes. `lsp-server`'s own reader stops at the first bad one, where the protocol
//! asks for an error reply.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use calc_lr_base::source::MAX_SOURCE_BYTES;
use lsp_server::{ErrorCode, Message, RequestId, Response, ResponseError};
use serde_json::{Value, json};

const MAX_HEADER_BYTES: u64 = 8 << 10;
/// Room for the longest text, with some of it escaped.
const MAX_MESSAGE_BYTES: u64 = 2 * MAX_SOURCE_BYTES as u64;

pub(super) enum Incoming {
    Message(Message),
    /// Holds the id of the message, or null.
    Malformed(Value, ResponseError),
}

pub(super) fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// `None` at the end of the stream.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let Some(length) = content_length(input)? else { return Ok(None) };
    let mut content = input.take(length);
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut content, &mut io::sink())?;
        let too_long = error(ErrorCode::InvalidRequest, "the message is over the limit of 512 MiB");
        return Ok(Some(Incoming::Malformed(Value::Null, too_long)));
    }
    let mut bytes = Vec::new();
    content.read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 == length).then(|| parse(&bytes)))
}

fn content_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let malformed =
        || io::Error::new(io::ErrorKind::InvalidData, "a message must start with a `Content-Length` header");
    let mut length = None;
    let mut has_headers = false;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line);
        match line.split_once(':') {
            None if line.trim().is_empty() && has_headers => return length.map(Some).ok_or_else(malformed),
            None if line.trim().is_empty() => continue,
            None => return Err(malformed()),
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok()
            }
            Some(_) => {}
        }
        has_headers = true;
    }
}

fn parse(bytes: &[u8]) -> Incoming {
    let value = serde_json::from_slice(bytes).or_else(|_| serde_json::from_str(&well_formed(bytes)));
    let mut value: Value = match value {
        Ok(value) => value,
        Err(cause) => {
            return Incoming::Malformed(Value::Null, error(ErrorCode::ParseError, cause.to_string()));
        }
    };
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned().unwrap_or_default();
    // A document's text is among the parameters, and is moved rather than copied.
    let params = value.get_mut("params").map(Value::take).unwrap_or_default();
    let message = match (value.get("method"), value.get("id")) {
        (Some(_), Some(_)) => {
            serde_json::from_value(value).map(|request| lsp_server::Request { params, ..request }.into())
        }
        (Some(_), None) => {
            serde_json::from_value(value).map(|note| lsp_server::Notification { params, ..note }.into())
        }
        (None, _) => serde_json::from_value::<Response>(value).map(Message::from),
    };
    let invalid = || error(ErrorCode::InvalidRequest, "this is no request, notification or response");
    message.map_or_else(|_| Incoming::Malformed(id, invalid()), Incoming::Message)
}

/// An editor's text can hold half of a surrogate pair, or stray bytes. `U+FFFD` stands in for each.
fn well_formed(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::new();
    let mut rest = &*text;
    while let Some(at) = rest.find('\\') {
        repaired += &rest[..at];
        let escape = &rest[at..];
        let (length, is_whole) = match unit(escape) {
            Some(0xD800..0xDC00) if matches!(unit(&escape[6..]), Some(0xDC00..0xE000)) => (12, true),
            Some(0xD800..0xE000) => (6, false),
            _ => (escape.ceil_char_boundary(2), true),
        };
        repaired += if is_whole { &escape[..length] } else { "\u{FFFD}" };
        rest = &escape[length..];
    }
    repaired + rest
}

/// Sends messages without waiting for the editor to read them.
#[derive(Clone)]
pub(super) struct Outbox(Sender<Outgoing>);

enum Outgoing {
    Message(Message),
    /// A whole message. `lsp-server` has no type for a reply with no id, and its `Value`s make a large one huge.
    Json(String),
}

impl Outbox {
    /// The thread ends when every clone is dropped.
    pub(super) fn new(mut output: impl Write + Send + 'static) -> (Self, JoinHandle<io::Result<()>>) {
        let (sender, receiver) = mpsc::channel();
        let write = move |outgoing| match outgoing {
            Outgoing::Message(message) => message.write(&mut output),
            Outgoing::Json(content) => {
                write!(output, "Content-Length: {}\r\n\r\n{content}", content.len())?;
                output.flush()
            }
        };
        (Self(sender), thread::spawn(move || receiver.into_iter().try_for_each(write)))
    }

    /// If the editor has gone, the input ends too, and that stops the server.
    pub(super) fn send(&self, message: impl Into<Message>) {
        _ = self.0.send(Outgoing::Message(message.into()));
    }

    pub(super) fn notify<N: gen_lsp_types::Notification>(&self, params: N::Params) {
        self.send(lsp_server::Notification::new(N::METHOD.as_str().to_owned(), params));
    }

    pub(super) fn reply(&self, id: RequestId, response_result: Result<Value, ResponseError>) {
        self.send(Response { id, response_result });
    }

    pub(super) fn refuse(&self, id: Value, error: ResponseError) {
        _ = self.0.send(Outgoing::Json(json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string()));
    }

    /// `result` is JSON already.
    pub(super) fn reply_with_json(&self, id: &RequestId, result: &str) {
        let content = format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id));
        _ = self.0.send(Outgoing::Json(content));
    }
}
