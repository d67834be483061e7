//! `rdf-lsp init`

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use rdf_lsp_project::{CONFIG_FILE, propose_configuration};
use serde_json::json;

use super::arguments::Common;
use super::{Status, inputs, output};

pub fn run(common: &Common, folder: &Path, write: bool) -> Result<Status> {
    ensure!(folder.is_dir(), "{} is not a folder", folder.display());
    let path = folder.join(CONFIG_FILE);
    let exists = path.symlink_metadata().is_ok();
    ensure!(
        !(write && exists),
        "{} exists already; without --write, the proposal is printed",
        path.display()
    );
    let settings = inputs::settings(common, json!({}))?;
    let text = propose_configuration(settings, folder).map_err(|error| anyhow!("{error}"))?;
    if write {
        File::create_new(&path)
            .and_then(|mut file| file.write_all(text.as_bytes()))
            .with_context(|| format!("cannot write {}", path.display()))?;
        output::note(format_args!("Wrote {}.", path.display()));
        return Ok(Status::Clean);
    }
    output::print(|out| out.write_all(text.as_bytes()))?;
    output::note(if exists {
        "This is proposed in addition to the rdf-lsp.toml that is there."
    } else {
        "--write saves this as rdf-lsp.toml."
    });
    Ok(Status::Clean)
}
