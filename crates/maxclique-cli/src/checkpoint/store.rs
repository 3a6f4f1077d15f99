//! A file that one process at a time holds, and replaces whole or not at all.
//!
//! The lock is on the file itself, so a killed run leaves nothing to clean up. Each new version is
//! locked before it takes the name.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use same_file::Handle;

use crate::output;

const IN_USE: &str = "another run is using it";

pub struct Store {
    path: PathBuf,
    /// `None` until the file exists.
    locked: Option<File>,
}

impl Store {
    /// Also returns the file to read, if there is one.
    pub fn open(path: &Path) -> anyhow::Result<(Self, Option<File>)> {
        let path = match path.canonicalize() {
            Ok(path) => path,
            Err(error)
                if error.kind() == ErrorKind::NotFound && path.symlink_metadata().is_err() =>
            {
                ensure!(output::folder_of(path).is_dir(), "its folder does not exist");
                return Ok((Self { path: path.to_owned(), locked: None }, None));
            }
            Err(error) => return Err(error.into()),
        };
        ensure!(path.is_file(), "it is not a regular file");
        // Network file systems lock only what is open for writing.
        let file = match to_hold().open(&path) {
            Err(error) if is_held_by_another(&error) => bail!(IN_USE),
            opened => opened.or_else(|_| File::open(&path))?,
        };
        // If the name has moved on to a newer version meanwhile, its writer holds that one.
        ensure!(
            lock(&file) && Handle::from_file(file.try_clone()?)? == Handle::from_path(&path)?,
            IN_USE
        );
        let content = file.try_clone()?;
        Ok((Self { path, locked: Some(file) }, Some(content)))
    }

    pub fn replace(&mut self, content: &[u8]) -> anyhow::Result<()> {
        let folder = output::folder_of(&self.path);
        let mut name = OsString::from(".");
        name.extend([self.path.file_name().unwrap_or_default(), ".draft".as_ref()]);
        // The holder always uses one name, so that the drafts of killed runs do not pile up.
        let random_letters = if self.locked.is_some() { 0 } else { 6 };
        let create = |draft: &Path| {
            if self.locked.is_some() {
                let _ = fs::remove_file(draft);
            }
            to_hold().create_new(true).open(draft)
        };
        let mut draft = tempfile::Builder::new()
            .prefix(&name)
            .rand_bytes(random_letters)
            .make_in(folder, create)?;
        draft.as_file_mut().write_all(content)?;
        if let Some(old) = &self.locked {
            draft.as_file().set_permissions(old.metadata()?.permissions())?;
        }
        draft.as_file().sync_all()?;
        ensure!(lock(draft.as_file()), IN_USE);
        self.locked = Some(if self.locked.is_some() {
            // Unlike `persist`, this can replace an open file on Windows.
            fs::rename(draft.path(), &self.path)?;
            draft.disable_cleanup(true);
            draft.into_file()
        } else {
            match draft.persist_noclobber(&self.path) {
                Ok(file) => file,
                Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => bail!(IN_USE),
                Err(failure) => return Err(failure.error.into()),
            }
        });
        sync_folder(folder)?;
        Ok(())
    }
}

/// A lock on Windows would keep others from reading the file too, as a backup has to. So there it
/// is held by being open in a way that shuts out any other writer.
fn to_hold() -> OpenOptions {
    let mut options = File::options();
    options.read(true).write(true);
    #[cfg(windows)]
    {
        const FILE_SHARE_READ: u32 = 1;
        const FILE_SHARE_DELETE: u32 = 4;
        std::os::windows::fs::OpenOptionsExt::share_mode(
            &mut options,
            FILE_SHARE_READ | FILE_SHARE_DELETE,
        );
    }
    options
}

fn is_held_by_another(error: &io::Error) -> bool {
    const ERROR_SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && error.raw_os_error() == Some(ERROR_SHARING_VIOLATION)
}

/// Returns whether nobody else has the lock. Some cluster file systems have no locks, and a run
/// without one is better than none.
fn lock(file: &File) -> bool {
    cfg!(windows) || !matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// Makes a rename last through a power cut, where the system can.
fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).map(|folder| folder.sync_all()) {
        Ok(Err(error))
            if !matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) =>
        {
            Err(error)
        }
        _ => Ok(()),
    }
}
