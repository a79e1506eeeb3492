//! Opens the user's editor at a line of a file.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use crate::runtime::reason;

const NO_SUCH_COMMAND: i32 = 127;

/// An error is a sentence for the user.
pub fn edit(path: &Path, line: u32) -> Result<(), String> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty())
        .or(cfg!(windows).then(|| "notepad".into()));
    let chosen = chosen.ok_or(
        "Set EDITOR to your editor's command. Or edit the file elsewhere: it reloads when you save.",
    )?;
    // A bare path may hold spaces or backslashes.
    let is_path = Path::new(&chosen).is_file();
    // On Windows a backslash parts a path, and escapes nothing.
    let spelled = if cfg!(windows) { chosen.replace('\\', "\\\\") } else { chosen.clone() };
    let words = if is_path { Ok(vec![chosen.clone()]) } else { shell_words::split(&spelled) };
    let words = words.map_err(|error| format!("Cannot read the editor's command {chosen}: {error}."))?;
    let (program, options) = words.split_first().ok_or("The editor's command is empty.")?;
    // Like git, let a shell read the command, so that `~` and variables mean what they do there.
    let is_for_a_shell = cfg!(unix) && !is_path;
    let place = place(program, path, line);
    let script = format!("{chosen} \"$@\"");
    let start = |program: &str, options: &[String]| Command::new(program).args(options).args(&place).status();
    let status = match is_for_a_shell {
        true => start("sh", &["-c".into(), script, program.clone()]),
        // Windows looks only for an .exe, and VS Code's command is code.cmd.
        false => start(program, options).or_else(|error| match error.kind() {
            ErrorKind::NotFound if cfg!(windows) => start(&format!("{program}.cmd"), options),
            _ => Err(error),
        }),
    };
    match status {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if is_for_a_shell && status.code() == Some(NO_SUCH_COMMAND) => {
            Err(format!("Cannot start {program}: there is no such command."))
        }
        Ok(status) => Err(format!("{program} ended with {status}.")),
        Err(error) => Err(format!("Cannot start {program}: {}.", reason(&error))),
    }
}

/// The arguments that open `path` at `line`.
fn place(program: &str, path: &Path, line: u32) -> Vec<OsString> {
    // A name that starts with a sign would be taken for an option.
    let path = Path::new(".").join(path).into_os_string();
    let mut joined = path.clone();
    joined.push(format!(":{line}"));
    match Path::new(&program.to_lowercase()).file_stem().and_then(|stem| stem.to_str()) {
        Some("code" | "codium" | "cursor") => vec!["--goto".into(), joined],
        Some("subl" | "zed" | "hx") => vec![joined],
        Some("notepad++") => vec![format!("-n{line}").into(), path],
        Some("drracket" | "notepad" | "open") => vec![path],
        _ => vec![format!("+{line}").into(), path],
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_editor_is_told_the_line_in_its_own_way() {
        assert_eq!(place("vim", Path::new("-a.rkt"), 7), ["+7", "./-a.rkt"]);
        assert_eq!(place("/usr/bin/code", Path::new("/hw/a.rkt"), 7), ["--goto", "/hw/a.rkt:7"]);
    }
}
