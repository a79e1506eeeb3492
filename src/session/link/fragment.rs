//! A link as the fragment of an address, which a browser sends to no server:
//! `v=1&step=41&then=1&mode=present&data=...`, where the data is JSON, packed by zlib, in base 64.
//!
//! The step and the mode can be changed by hand. The data is last and has a checksum, so a link that was cut
//! short is always noticed. Every version that was ever written must keep opening.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE_64;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::address::{Address, Site};
use super::contents::{Link, Mode, Place};
use crate::session::notice::grouped;

const VERSION: u64 = 1;
/// Firefox takes no address longer than 1 MiB.
const LONGEST: usize = 1_000_000;
const MOST_UNPACKED_BYTES: usize = 16 << 20;
const BEST_PACKING: u8 = 9;
const MODES: [(Mode, &str); 4] =
    [(Mode::Step, "step"), (Mode::Present, "present"), (Mode::Practice, "practice"), (Mode::Play, "play")];
const DAMAGED: &str = "This link is damaged. Perhaps only part of it was copied; ask for it again.";

impl Link {
    /// An error is a sentence for the user.
    pub fn address(&self, site: &Site) -> Result<Address, String> {
        let json = self.to_json().to_string();
        let mut fields = vec![format!("v={VERSION}")];
        fields.extend(self.place.map(|place| format!("step={}", place.step)));
        fields.extend(
            self.place.filter(|place| place.events > 0).map(|place| format!("then={}", place.events)),
        );
        fields.extend(
            MODES[1..].iter().find(|(mode, _)| *mode == self.mode).map(|(_, name)| format!("mode={name}")),
        );
        fields.push(format!("data={}", BASE_64.encode(compress_to_vec_zlib(json.as_bytes(), BEST_PACKING))));
        let fragment = fields.join("&");
        if fragment.len() > LONGEST || json.len() > MOST_UNPACKED_BYTES {
            return Err(format!(
                "This program is too large for a link, which holds {} characters, or 16 MiB unpacked. Send its files.",
                grouped(LONGEST as u64)
            ));
        }
        let others: Vec<&str> = self.files.iter().skip(1).map(|file| file.name.as_str()).collect();
        let holds = (!others.is_empty()).then(|| format!("The link also holds {}.", others.join(", ")));
        let lacks =
            self.left_out.map(|what| format!("The link does not hold {what}, so it may open earlier."));
        Ok(Address { text: format!("{site}#{fragment}"), remarks: holds.into_iter().chain(lacks).collect() })
    }

    /// An error is a sentence for the user.
    pub fn from_fragment(fragment: &str) -> Result<Link, String> {
        let too_large = || "This link is too large to open. Ask for the program's files.".to_owned();
        if fragment.len() > LONGEST {
            return Err(too_large());
        }
        let field =
            |name: &str| fragment.split('&').find_map(|field| field.strip_prefix(name)?.strip_prefix('='));
        let number = |name: &str| {
            let parsed = field(name).map(str::parse::<u64>).transpose();
            parsed.map_err(|_| format!("This link is damaged: a number should follow {name}= in it."))
        };
        match number("v")? {
            Some(VERSION) => {}
            Some(0) | None => return Err(DAMAGED.into()),
            Some(_) => return Err("This link was made by a newer substep than this page has.".into()),
        }
        let packed = field("data").and_then(|data| BASE_64.decode(data).ok()).ok_or(DAMAGED)?;
        let json = decompress_to_vec_zlib_with_limit(&packed, MOST_UNPACKED_BYTES).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { too_large() } else { DAMAGED.into() }
        })?;
        let link = Link::from_json(&serde_json::from_slice(&json).map_err(|_| DAMAGED)?)
            .map_err(|reason| format!("This link cannot be opened: {reason}."))?;
        let mode = MODES.iter().find(|(_, name)| *name == field("mode").unwrap_or("step"));
        let mode = mode.ok_or("This link's mode is not step, present, practice or play.")?.0;
        let events = number("then")?.unwrap_or(0);
        Ok(Link { place: number("step")?.map(|step| Place { step, events }), mode, ..link })
    }
}
